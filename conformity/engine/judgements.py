"""What the engine concludes, with all that a statement, a picture or a check by hand needs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from conformity.engine.codes import ConversionKind, Exclusion, Flag, Reason, RuleSource, UncertaintyForm, Verdict
from conformity.engine.limits import Limit, Term
from conformity.engine.measurements import Measurement
from conformity.engine.numbers import ONE, ZERO, quotient
from conformity.engine.parameters import Equivalent
from conformity.engine.rules import Rule
from conformity.engine.uncertainty import Uncertainty
from conformity.engine.values import EMPTY, Value

_FROM_WORST = (
    Verdict.FAIL,
    Verdict.CONDITIONAL_FAIL,
    Verdict.INCOMPLETE,
    Verdict.CONDITIONAL_PASS,
    Verdict.PASS,
    Verdict.NOT_EVALUATED,
)


@dataclass(frozen=True, slots=True)
class Conversion:
    """One step towards the limit's terms: (value × numerator + offset) / denominator."""

    kind: ConversionKind
    source: str  # a unit, a parameter's name or the measured oxygen content
    target: str
    numerator: Decimal
    denominator: Decimal = ONE
    offset: Decimal = ZERO

    @property
    def factor(self) -> Decimal:
        return quotient(self.numerator, self.denominator)


@dataclass(frozen=True, slots=True)
class Member:
    """The part that one measurement plays in a sum."""

    term: Term
    equivalent: Equivalent | None = None


@dataclass(frozen=True, slots=True)
class Requirement:
    """What a result is judged against, once the specification's rows have been picked."""

    parameter: str
    limit: Limit | None
    rule: Rule
    rule_source: RuleSource = RuleSource.CHOSEN
    obstacle: Reason | None = None  # why no row could be picked
    alongside: tuple[Limit, ...] = ()  # action and indicator values that apply as well
    equivalent: Equivalent | None = None
    members: tuple[Member, ...] = ()  # of a sum, one for each measurement
    missing: tuple[str, ...] = ()  # the sum's members that were not measured


@dataclass(frozen=True, slots=True)
class Judgement:
    requirement: Requirement
    measurements: tuple[Measurement, ...]
    verdict: Verdict
    reason: Reason | None = None
    value: Value = EMPTY  # in ``unit``: converted, corrected, summed or averaged
    unit: str = ""  # the limit's, unless the result could not be brought into it
    uncertainty: Uncertainty | None = None  # the U that was counted: in ``unit``, or on the log10 scale
    flags: tuple[Flag, ...] = ()
    conversions: tuple[Conversion, ...] = ()
    case: int | None = None
    guard_band: Decimal | None = None  # w at this result, on the scale of ``uncertainty``
    acceptance_lower: Decimal | None = None
    acceptance_upper: Decimal | None = None
    probability_of_conformity: float | None = None
    risk: float | None = None
    rounded: Decimal | None = None  # what round=limit made of the value
    exceeded: tuple[Limit, ...] = ()  # the action and indicator values that the result is beyond
    contributions: tuple[Decimal | None, ...] = ()  # what each measurement added to a sum
    singles: tuple["Judgement", ...] = ()  # of combined readings: each of them, judged alone

    @property
    def parameter(self) -> str:
        """The slug, or the name as it was given where nothing knows it."""
        return self.requirement.parameter

    @property
    def limit(self) -> Limit | None:
        return self.requirement.limit

    @property
    def rule(self) -> Rule:
        return self.requirement.rule

    @property
    def rule_source(self) -> RuleSource:
        return self.requirement.rule_source

    @property
    def refs(self) -> tuple[int | str | None, ...]:
        return tuple([each.ref for each in self.measurements])

    @property
    def is_sum(self) -> bool:
        """Whether the value was added up here, rather than given as a total."""
        return bool(self.requirement.members or self.requirement.missing)

    @property
    def missing(self) -> tuple[str, ...]:
        return self.requirement.missing

    @property
    def result(self) -> str | None:
        return self.value.text or None

    @property
    def lower(self) -> str | None:
        limit = self.requirement.limit
        return None if limit is None else limit.lower_text

    @property
    def upper(self) -> str | None:
        limit = self.requirement.limit
        return None if limit is None else limit.upper_text or limit.text or None

    @property
    def fails(self) -> bool:
        return self.verdict in {Verdict.FAIL, Verdict.CONDITIONAL_FAIL}

    @property
    def standing(self) -> Verdict:
        """What this result makes of its sample."""
        if self.reason is None or self.reason is Reason.NO_LIMIT:
            return self.verdict
        return Verdict.INCOMPLETE

    def withheld(self, reason: Reason, flags: tuple[Flag, ...] = ()) -> "Judgement":
        """The same figures with no verdict."""
        return Judgement(
            self.requirement,
            self.measurements,
            Verdict.NOT_EVALUATED,
            reason,
            self.value,
            self.unit,
            self.uncertainty,
            self.flags + flags,
            self.conversions,
            contributions=self.contributions,
        )

    @property
    def is_logarithmic(self) -> bool:
        return self.uncertainty is not None and self.uncertainty.form is UncertaintyForm.LOG10

    @property
    def k(self) -> Decimal | None:
        return None if self.uncertainty is None else self.uncertainty.k

    @property
    def level(self) -> float | None:
        return None if self.uncertainty is None else self.uncertainty.level


@dataclass(frozen=True, slots=True)
class SampleJudgement:
    judgements: tuple[Judgement, ...]
    verdict: Verdict
    excluded: Mapping[str, Exclusion] = field(default_factory=dict, hash=False)  # by slug


def worst(judgements: Iterable[Judgement]) -> Judgement:
    return min(judgements, key=lambda each: _FROM_WORST.index(each.standing))


def sample_verdict(judgements: Iterable[Judgement]) -> Verdict:
    return min({each.standing for each in judgements}, key=_FROM_WORST.index, default=Verdict.NOT_EVALUATED)
