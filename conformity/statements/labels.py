"""The engine's codes in words."""

from conformity.engine import Catalog, Flag, Judgement, Reason, Verdict
from conformity.language import gettext, gettext_noop
from conformity.library import parameter_name

# A verdict is never told by colour alone.
SHAPES: dict[str, str] = {
    Verdict.PASS: "●",
    Verdict.CONDITIONAL_PASS: "◐",
    Verdict.CONDITIONAL_FAIL: "▲",
    Verdict.FAIL: "✕",
    Verdict.INCOMPLETE: "◌",
    Verdict.NOT_EVALUATED: "○",
}
_VERDICTS: dict[str, str] = {
    Verdict.PASS: gettext_noop("Conforms"),
    Verdict.CONDITIONAL_PASS: gettext_noop("Conditionally conforms"),
    Verdict.CONDITIONAL_FAIL: gettext_noop("Conditionally does not conform"),
    Verdict.FAIL: gettext_noop("Does not conform"),
    Verdict.INCOMPLETE: gettext_noop("Incomplete"),
    Verdict.NOT_EVALUATED: gettext_noop("Not evaluated"),
}
_REASONS: dict[str, tuple[str, str]] = {
    Reason.NO_LIMIT: (
        gettext_noop("no limit is specified"),
        gettext_noop("The specification sets no limit for this result, so it is reported without a verdict."),
    ),
    Reason.UNKNOWN_PARAMETER: (
        gettext_noop("the parameter is not known"),
        gettext_noop("Check the spelling, or add the name to the catalog or the specification."),
    ),
    Reason.NO_RESULT: (
        gettext_noop("there is no result"),
        gettext_noop("Enter the result; for a sum, the results of all its members."),
    ),
    Reason.NO_UNCERTAINTY: (
        gettext_noop("the rule needs an uncertainty, and there is none"),
        gettext_noop("Give the uncertainty with the result, or in the method for this range."),
    ),
    Reason.NO_REPORTING_LIMIT: (
        gettext_noop("not detected, with no reporting limit"),
        gettext_noop("Give the reporting limit, or write the result as less than a number."),
    ),
    Reason.RANGE_SPANS_LIMIT: (
        gettext_noop("the result stands for values with different verdicts"),
        gettext_noop("Test again with a method, dilution or volume that can measure at the limit."),
    ),
    Reason.UNIT_MISMATCH: (
        gettext_noop("the result cannot be brought to the limit's unit or reference conditions"),
        gettext_noop("Check the unit. For waste gas, give the oxygen content too."),
    ),
    Reason.UNCERTAINTY_TOO_LARGE: (
        gettext_noop("the uncertainty is too large for the rule"),
        gettext_noop("Use a more exact method, or agree another rule with the client."),
    ),
    Reason.RULE_NOT_APPLICABLE: (
        gettext_noop("the rule does not suit this limit or uncertainty"),
        gettext_noop("Agree another rule for this parameter."),
    ),
    Reason.AMBIGUOUS_LIMIT: (
        gettext_noop("it is not clear which limit applies"),
        gettext_noop("Name the one condition that holds, such as the zone or the averaging period."),
    ),
    Reason.UNREADABLE: (
        gettext_noop("the entry cannot be read"),
        gettext_noop("Correct the entry and evaluate it again."),
    ),
}
_FLAGS: dict[str, str] = {
    Flag.UNCERTAINTY_NOT_COUNTED: gettext_noop("compared without uncertainty"),
    Flag.METHOD_UNCERTAINTY: gettext_noop("uncertainty taken from the method"),
    Flag.UNCERTAINTY_ABOVE_CAP: gettext_noop("uncertainty above the specification's cap"),
    Flag.GUARD_BANDS_OVERLAP: gettext_noop("guard bands leave no acceptance zone"),
    Flag.CENSORED: gettext_noop("outside the measuring range"),
    Flag.NONE_FOUND: gettext_noop("none found in the amount tested"),
    Flag.ROUNDED: gettext_noop("rounded before comparison"),
    Flag.UNIT_CONVERTED: gettext_noop("converted to the limit's unit"),
    Flag.SPECIES_CONVERTED: gettext_noop("converted to the limit's chemical form"),
    Flag.OXYGEN_CORRECTED: gettext_noop("corrected to reference oxygen"),
    Flag.OXYGEN_MISSING: gettext_noop("oxygen content not given"),
    Flag.INDICATOR: gettext_noop("indicator value"),
    Flag.ACTION_VALUE_EXCEEDED: gettext_noop("action value exceeded"),
    Flag.EXCEEDANCES_ALLOWED: gettext_noop("some exceedances a year are allowed"),
    Flag.CLASS_LIMIT: gettext_noop("limit for the class of substances"),
    Flag.SUM: gettext_noop("calculated sum"),
    Flag.MEMBERS_MISSING: gettext_noop("not all members measured"),
    Flag.MEMBERS_BELOW_REPORTING_LIMIT: gettext_noop("members below the reporting limit"),
    Flag.MAXIMUM_OF_REPLICATES: gettext_noop("worst of the measurements"),
    Flag.MEAN_OF_REPLICATES: gettext_noop("mean of the measurements"),
}
_CASES = {
    1: gettext_noop("within the limit, with all of its uncertainty interval"),
    2: gettext_noop("within the limit, but its uncertainty interval crosses it"),
    3: gettext_noop("beyond the limit, but its uncertainty interval reaches it"),
    4: gettext_noop("beyond the limit, with all of its uncertainty interval"),
}


def verdict_label(verdict: str) -> str:
    return gettext(_VERDICTS[verdict])


def reason_label(reason: str) -> str:
    return gettext(_REASONS[reason][0])


def reason_remedy(reason: str) -> str:
    return gettext(_REASONS[reason][1])


def flag_label(flag: str) -> str:
    """A flag that this version does not know, from a newer record, is shown as its code."""
    return gettext(_FLAGS[flag]) if flag in _FLAGS else flag


def case_label(case: int) -> str:
    """Where the result lies."""
    return gettext(_CASES[case])


def judged_name(judgement: Judgement, catalog: Catalog | None = None) -> str:
    """What was judged, by its name in the catalog or else in the specification."""
    limit = judgement.limit
    own = limit.name if limit and limit.parameter == judgement.parameter else ""
    return parameter_name(judgement.parameter, catalog) or own or judgement.parameter
