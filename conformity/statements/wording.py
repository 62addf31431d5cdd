"""The sentences of a statement of conformity, and a laboratory's own sentences and terms in their place."""

import re
from collections.abc import Mapping

from conformity.language import LANGUAGES, get_language, gettext, gettext_noop
from conformity.language import gettext as _
from conformity.refusal import Refusal

#: By the names under which a laboratory may reword them.
SENTENCES = {
    "pass": gettext_noop("The sample conforms to the specified requirements for the parameters evaluated."),
    "conditional-pass": gettext_noop("The sample conditionally conforms to the specified requirements."),
    "conditional-fail": gettext_noop("The sample conditionally does not conform to the specified requirements."),
    "fail": gettext_noop("The sample does not conform to the specified requirements."),
    "incomplete": gettext_noop("The sample's conformity cannot be stated, because the evaluation is incomplete."),
    "not-evaluated": gettext_noop("No statement of conformity is given, because no result has a limit."),
    "specification": gettext_noop("Specification: {specification}."),
    "specification-verdict": gettext_noop("Against {specification}: {verdict}."),
    "not-met": gettext_noop("Requirements not met: {results}."),
    "indicator-not-met": gettext_noop("Indicator values not met: {results}."),
    "conditionally-not-met": gettext_noop("Requirements conditionally not met: {results}."),
    "conditionally-met": gettext_noop("Requirements conditionally met: {results}."),
    "met": gettext_noop("Requirements met: {parameters}."),
    "parts-not-met": gettext_noop("Parts of the specification that are not met: {parts}."),
    "parts-met": gettext_noop("Parts that are met, for the parameters evaluated: {parts}."),
    "action": gettext_noop("Action values exceeded: {results}."),
    "exceedances": gettext_noop(
        "For {parameter}, the number of exceedances allowed in a calendar year is {count}; "
        "this statement concerns only the result reported."
    ),
    "emission": gettext_noop("{parameter}, highest result less its uncertainty: {comparison}."),
    "case-2": gettext_noop(
        "Within the limit by less than the expanded uncertainty: {parameters}. Conformity cannot be confirmed at a "
        "confidence level of about {level}; the true value may lie beyond the limit."
    ),
    "case-3": gettext_noop(
        "Beyond the limit by no more than the expanded uncertainty: {parameters}. Non-conformity cannot be confirmed "
        "at a confidence level of about {level}; the true value may lie within the limit."
    ),
    "censored": gettext_noop(
        "Outside the measuring range: {parameters}. The verdict holds for every value that such a result stands for."
    ),
    "censored-uncertainty": gettext_noop("The rule was applied at the bound, with the uncertainty there: {results}."),
    "uncertainty-not-counted": gettext_noop("Compared directly with the limit, with no uncertainty: {parameters}."),
    "uncertainty-above-cap": gettext_noop("The uncertainty is larger than the specification allows for: {parameters}."),
    "guard-bands-overlap": gettext_noop(
        "The guard bands leave no acceptance zone, so no result could conform outright for: {parameters}."
    ),
    "members-missing": gettext_noop("The sum {parameter} lacks these members: {members}."),
    "members-censored": gettext_noop("In the sum {parameter}, a member below its reporting limit counts as {amount}."),
    "species": gettext_noop("{source} was converted to the form of the limit ({target}): {calculation}."),
    "oxygen": gettext_noop(
        "{parameter} was corrected from {measured} oxygen to the reference content of {reference}: {calculation}."
    ),
    "covered": gettext_noop("The statement covers only the results for: {parameters}."),
    "not-covered": gettext_noop("Not covered: {parameters} ({reason})."),
    "not-requested": gettext_noop("No statement is given for: {parameters}."),
    "rule": gettext_noop("Decision rule: {rule}. {description}"),
    "rule-for": gettext_noop("Decision rule for {parameters}: {rule}. {description}"),
    "origin-specification": gettext_noop("The specification prescribes this rule."),
    "origin-client": gettext_noop("The client prescribed this rule."),
    "origin-proposal": gettext_noop("The laboratory proposed this rule, and the client accepted it."),
    "origin-default": gettext_noop("The client left the choice to the laboratory, whose procedure sets this rule."),
    "origin-chosen": gettext_noop("This rule was named for this evaluation."),
    "origin-unnamed": gettext_noop("It applies because no other rule was named."),
    "risk-not-stated": gettext_noop("The level of risk is not stated."),
    "risk-acceptance": gettext_noop("For “{verdict}” the specific risk of false acceptance is up to {risk}."),
    "risk-rejection": gettext_noop("For “{verdict}” the specific risk of false rejection is up to {risk}."),
    "risk-global": gettext_noop(
        "The global risk of false acceptance is at most {risk}, if true values spread normally about the middle of "
        "the tolerance."
    ),
    "result-acceptance": gettext_noop("Specific risk of false acceptance for each result: {risks}."),
    "result-rejection": gettext_noop("Specific risk of false rejection for each result: {risks}."),
    "normal": gettext_noop(
        "The expanded uncertainty has the coverage factor {k}, which for a normal distribution gives a confidence "
        "level of about {level}."
    ),
    "student": gettext_noop(
        "The expanded uncertainty has the coverage factor {k}, which for Student's distribution (degrees of freedom: "
        "{dof}) gives a confidence level of about {level}."
    ),
    "logarithmic": gettext_noop("The uncertainty and the rule are applied on the log10 scale for: {parameters}."),
    "agreement": gettext_noop("The rule is recorded in agreement {agreement} of {date} with the client."),
    "procedure": gettext_noop("The laboratory's procedure for decision rules: {procedure}"),
    "deviation": gettext_noop("Deviation: {deviation}"),
}
# {"sr-latn": {"sentences": {"pass": "..."}, "terms": {"mern*": "mjern*"}}}
Wording = Mapping[str, Mapping[str, Mapping[str, str]]]

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_TERM = re.compile(r"\w[\w '’-]*\*?")


def default_sentence(name: str) -> str:
    return gettext(SENTENCES[name])


def placeholders(name: str) -> tuple[str, ...]:
    """The items that a rewording of this sentence must keep."""
    return tuple(_PLACEHOLDER.findall(SENTENCES[name]))


def sentence(name: str, wording: Wording | None, /, **items: str) -> str:
    """The items are put in last and in one pass, so that a name or an address is never reworded."""
    template = _own(wording, "sentences").get(name) or default_sentence(name)
    pieces = _PLACEHOLDER.split(template)
    return "".join(items[piece] if index % 2 else reword(piece, wording) for index, piece in enumerate(pieces))


def reword(text: str, wording: Wording | None) -> str:
    """Replace whole words, or their beginnings where the term ends in `*`, keeping a capital letter."""
    terms = sorted(_own(wording, "terms").items(), key=lambda term: -len(term[0]))
    if not terms:
        return text
    patterns = (
        f"({re.escape(old[:-1])})" if old.endswith("*") else rf"({re.escape(old)})(?!\w)" for old, _new in terms
    )

    def replace(match: re.Match[str]) -> str:
        new = terms[(match.lastindex or 1) - 1][1].removesuffix("*")
        return new[0].upper() + new[1:] if match[0][0].isupper() else new

    return re.sub(rf"(?<!\w)(?:{'|'.join(patterns)})", replace, text, flags=re.IGNORECASE)


def check_wording(wording: object) -> None:
    """Refuse a wording that would leave a required item out of a statement, with a reason for each fault."""
    if not _is_well_formed(wording):
        raise Refusal(
            _("A wording holds `sentences` and `terms`, as texts, under a language: %(languages)s.")
            % {"languages": ", ".join(LANGUAGES)}
        )
    assert isinstance(wording, Mapping)
    faults = []
    for language, own in wording.items():
        found = [fault for name, text in own.get("sentences", {}).items() for fault in _sentence_faults(name, text)]
        for old, new in own.get("terms", {}).items():
            if not (_TERM.fullmatch(old) and _TERM.fullmatch(new) and old.endswith("*") == new.endswith("*")):
                message = _(
                    "“%(old)s” cannot become “%(new)s”. Give words on both sides, and end both or neither in *."
                )
                found.append(message % {"old": old, "new": new})
        faults += [f"{LANGUAGES[language]}: {fault}" for fault in found]
    if faults:
        raise Refusal(*faults)


def _own(wording: Wording | None, section: str) -> Mapping[str, str]:
    return wording.get(get_language(), {}).get(section, {}) if wording else {}


def _is_well_formed(wording: object) -> bool:
    return isinstance(wording, Mapping) and all(
        language in LANGUAGES
        and isinstance(own, Mapping)
        and own.keys() <= {"sentences", "terms"}
        and all(isinstance(texts, Mapping) for texts in own.values())
        and all(isinstance(text, str) for texts in own.values() for pair in texts.items() for text in pair)
        for language, own in wording.items()
    )


def _sentence_faults(name: str, text: str) -> list[str]:
    if name not in SENTENCES:
        return [_("There is no sentence “%(name)s”. Check its name.") % {"name": name}]
    if not any(map(str.isalpha, _PLACEHOLDER.sub("", text))):
        return [_("The sentence “%(name)s” has no words. Write it out, or keep the shipped one.") % {"name": name}]
    used, required = _PLACEHOLDER.findall(text), placeholders(name)
    missing = _("The sentence “%(name)s” must contain %(item)s. Put it back.")
    unknown = _("The sentence “%(name)s” has no item %(item)s. Remove it.")
    return [missing % {"name": name, "item": f"{{{item}}}"} for item in required if item not in used] + [
        unknown % {"name": name, "item": f"{{{item}}}"} for item in used if item not in required
    ]
