"""A decision rule with its options and its text, and the family that decides for it."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from conformity.documents import Json
from conformity.engine.codes import Verdict
from conformity.engine.numbers import parse_number, plain
from conformity.engine.position import Position
from conformity.language import gettext as _
from conformity.refusal import Refusal

NAMED_RULES = {
    "six-sigma": "guarded-acceptance:r=3",
    "three-sigma": "guarded-acceptance:r=1.5",
    "ilac-g8-2009": "guarded-acceptance:r=1",
    "iso-14253-1": "guarded-acceptance:r=0.83",
    "shared-risk": "simple",
    "non-critical": "guarded-rejection:r=1",
    "uredba-5-2016": "guarded-rejection:r=1,on=maximum",
}
_COMMON_OPTIONS = ("max-u", "min-tur", "u-at", "on", "round")
_WIDTHS = ("r", "w", "alpha", "alpha-each")
# The first choice is the default.
_CHOICES = {
    "prove": ("conformity", "nonconformity"),
    "u-at": ("result", "limit"),
    "on": ("each", "maximum", "mean"),
    "round": ("", "limit"),
}
_OPTIONS = (*_WIDTHS, "prove", *_COMMON_OPTIONS)

RULES: dict[str, "Family"] = {}

# The lower and upper acceptance limits; None in their place where no value passes.
Zone = tuple[Decimal | None, Decimal | None] | None


class Family:
    """One way of deciding. Subclassing it in a module of this package registers it."""

    kind: str
    options: tuple[str, ...] = ()
    defaults: Json = {}
    logarithmic = True  # whether it can work with a U on the log10 scale

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            RULES[cls.kind] = cls()

    def __repr__(self) -> str:
        return f"<{self.kind}>"

    def needs_uncertainty(self, rule: "Rule") -> bool:
        return True

    def applies(self, rule: "Rule", at: Position) -> bool:
        """Whether the rule means anything for these limits."""
        return True

    def can_reject(self, rule: "Rule", at: Position) -> bool:
        """False where a relative U grows so fast that no result, however far out, would fail."""
        return True

    def guard_band(self, rule: "Rule", at: Position) -> Decimal | None:
        return None

    def decide(self, rule: "Rule", at: Position) -> Verdict:
        raise NotImplementedError

    def acceptance_zone(self, rule: "Rule", at: Position) -> Zone:
        raise NotImplementedError

    def worst_risk(self, rule: "Rule", verdict: Verdict, k: Decimal, dof: Decimal | None) -> float | None:
        """The highest specific risk that this verdict can carry at one limit, where the rule sets one."""
        return None


@dataclass(frozen=True, slots=True)
class Rule:
    """Made by ``parse_rule``. ``str(rule)`` reads back as the same rule, with its name."""

    kind: str = "simple"
    name: str = ""
    r: Decimal | None = None
    w: Decimal | None = None
    alpha: Decimal | None = None
    alpha_each: Decimal | None = None
    prove: str = "conformity"
    max_u: Decimal | None = None  # per cent
    min_tur: Decimal | None = None
    u_at: str = "result"
    on: str = "each"
    round: str = ""
    text: str = field(init=False, compare=False, repr=False)  # spelt out, whatever its name
    label: str = field(init=False, compare=False, repr=False)
    family: Family = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        options = self.options
        object.__setattr__(self, "family", RULES[self.kind])
        object.__setattr__(self, "text", _write(self.kind, options))
        if self.name:
            implied = _split(NAMED_RULES[self.name])[1]
            options = {key: value for key, value in options.items() if key not in implied}
        object.__setattr__(self, "label", _write(self.name or self.kind, options))

    def __str__(self) -> str:
        return self.label

    def __reduce__(self) -> tuple[object, ...]:
        return parse_rule, (self.label,)

    @property
    def options(self) -> dict[str, str]:
        """The options that were set, as they are written."""
        written = {}
        for key in _OPTIONS:
            value = getattr(self, key.replace("-", "_"))
            if isinstance(value, Decimal):
                written[key] = plain(value) + "%" * (key == "max-u")
            elif value and value != _CHOICES[key][0]:
                written[key] = value
        return written

    @property
    def needs_uncertainty(self) -> bool:
        return self.max_u is not None or self.min_tur is not None or self.family.needs_uncertainty(self)

    def worst_risk(self, verdict: Verdict, k: Decimal | int = 2, dof: Decimal | None = None) -> float | None:
        """The highest specific risk of that verdict at one limit, or none where the rule does not bound it."""
        return self.family.worst_risk(self, verdict, Decimal(k), dof)

    def same_as(self, other: "Rule") -> bool:
        """Whether the two decide alike, whatever they are called and whether or not defaults are spelt out."""
        return self._in_full() == other._in_full()

    def matches(self, pattern: str) -> bool:
        """Whether the rule falls under a rule (with at least its options) or an option such as `u-at=limit`."""
        pattern = pattern.strip().lower()
        if "=" in pattern.partition(":")[0]:
            key, _sign, text = pattern.partition("=")
            return key in _OPTIONS and getattr(self._in_full(), key.replace("-", "_")) == _read_option(key, text)
        other = parse_rule(pattern)
        return self.kind == other.kind and all(self.matches(f"{key}={text}") for key, text in other.options.items())

    def _in_full(self) -> "Rule":
        unset = not any(key in self.options for key in _WIDTHS)
        return replace(self, name="", **(self.family.defaults if unset else {}))


@lru_cache(maxsize=1024)
def parse_rule(text: str) -> Rule:
    """Read `non-binary`, `guarded-acceptance:r=0.83,on=mean` or a named rule, which may take further options."""
    head, options = _split(text)
    name = head if head in NAMED_RULES else ""
    kind, implied = _split(NAMED_RULES[name]) if name else (head, {})
    if kind not in RULES:
        raise Refusal(
            _("There is no decision rule “%(rule)s”. Choose from: %(rules)s.")
            % {"rule": head[:60], "rules": ", ".join([*RULES, *NAMED_RULES])}
        )
    offered = [key for key in (*(() if name else RULES[kind].options), *_COMMON_OPTIONS) if key not in implied]
    for key in options:
        if key not in offered:
            raise Refusal(
                _("The rule %(rule)s has no option “%(option)s”. Choose from: %(options)s.")
                % {"rule": head, "option": key[:60], "options": ", ".join(offered)}
            )
    widths = [key for key in _WIDTHS if key in options]
    if len(widths) > 1:
        raise Refusal(_("Each of %(options)s sets the guard band. Keep only one.") % {"options": ", ".join(widths)})
    values: Json = {key.replace("-", "_"): _read_option(key, each) for key, each in (implied | options).items()}
    return Rule(kind, name, **values)


def _write(head: str, options: dict[str, str]) -> str:
    return f"{head}:{','.join(f'{key}={value}' for key, value in options.items())}" if options else head


def _split(text: str) -> tuple[str, dict[str, str]]:
    head, _colon, rest = text.lower().partition(":")
    options: dict[str, str] = {}
    key = ""
    for part in rest.split(",") if rest.strip() else ():
        if key and "=" not in part and part[:1].isdigit():
            options[key] += f",{part}"  # a decimal comma
            continue
        key, _sign, value = (each.strip() for each in part.partition("="))
        if key in options:
            raise Refusal(_("The option “%(option)s” is given twice. Keep one.") % {"option": key[:60]})
        options[key] = value
    return head.strip(), options


def _read_option(key: str, text: str) -> Decimal | str:
    names = {"option": key, "text": text[:60]}
    if key in _CHOICES:
        choices = [each for each in _CHOICES[key] if each]
        if text not in choices:
            message = _("The option %(option)s cannot be “%(text)s”. Choose from: %(choices)s.")
            raise Refusal(message % (names | {"choices": ", ".join(choices)}))
        return text
    if key == "max-u" and not text.endswith("%"):
        raise Refusal(_("The option `max-u` is a share of the limit. Write it like `max-u=20%`."))
    try:
        number = parse_number(text.removesuffix("%") if key == "max-u" else text)
    except Refusal as refusal:
        raise Refusal(_("The option %(option)s needs a number.") % names, *refusal.reasons) from None
    if key.startswith("alpha") and not 0 < number <= Decimal("0.5"):
        raise Refusal(_("The option %(option)s must be above 0 and at most 0.5. For 5 per cent write 0.05.") % names)
    if number.is_signed():
        raise Refusal(_("The option %(option)s cannot be negative. Write it without a sign.") % names)
    if key in {"max-u", "min-tur"} and not number:
        raise Refusal(_("The option %(option)s must be above zero. Leave it out if it does not apply.") % names)
    return number
