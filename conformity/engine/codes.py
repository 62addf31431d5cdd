"""The codes that verdicts are stored and exchanged in. They are never translated."""

from enum import StrEnum


class Verdict(StrEnum):
    PASS = "pass"
    CONDITIONAL_PASS = "conditional-pass"
    CONDITIONAL_FAIL = "conditional-fail"
    FAIL = "fail"
    INCOMPLETE = "incomplete"  # of a sample only
    NOT_EVALUATED = "not-evaluated"


class Reason(StrEnum):
    """Why a result has no verdict."""

    NO_LIMIT = "no-limit"
    UNKNOWN_PARAMETER = "unknown-parameter"
    NO_RESULT = "no-result"
    NO_UNCERTAINTY = "no-uncertainty"
    NO_REPORTING_LIMIT = "no-reporting-limit"
    RANGE_SPANS_LIMIT = "range-spans-limit"
    UNIT_MISMATCH = "unit-mismatch"
    UNCERTAINTY_TOO_LARGE = "uncertainty-too-large"
    RULE_NOT_APPLICABLE = "rule-not-applicable"
    AMBIGUOUS_LIMIT = "ambiguous-limit"
    UNREADABLE = "unreadable"


class Flag(StrEnum):
    """What a reader must know besides the verdict."""

    UNCERTAINTY_NOT_COUNTED = "uncertainty-not-counted"  # compared plainly, with no U
    METHOD_UNCERTAINTY = "method-uncertainty"  # U is the method's, for that range
    UNCERTAINTY_ABOVE_CAP = "uncertainty-above-cap"
    GUARD_BANDS_OVERLAP = "guard-bands-overlap"  # there is no acceptance zone
    CENSORED = "censored"  # the verdict holds for a whole range of values
    NONE_FOUND = "none-found"  # a count of nothing in the volume tested
    ROUNDED = "rounded"  # round=limit changed the value that was judged
    UNIT_CONVERTED = "unit-converted"
    SPECIES_CONVERTED = "species-converted"  # nitrate as N to nitrate, and the like
    OXYGEN_CORRECTED = "oxygen-corrected"
    OXYGEN_MISSING = "oxygen-missing"
    INDICATOR = "indicator"  # the row applied is an indicator value
    ACTION_VALUE_EXCEEDED = "action-value-exceeded"
    EXCEEDANCES_ALLOWED = "exceedances-allowed"
    CLASS_LIMIT = "class-limit"
    SUM = "sum"
    MEMBERS_MISSING = "members-missing"
    MEMBERS_BELOW_REPORTING_LIMIT = "members-below-reporting-limit"
    MAXIMUM_OF_REPLICATES = "maximum-of-replicates"
    MEAN_OF_REPLICATES = "mean-of-replicates"


class Exclusion(StrEnum):
    """Why a statement leaves out a parameter that was requested or measured."""

    NOT_AGREED = "not-agreed"
    NOT_ACCREDITED = "not-accredited"
    NOT_NUMERIC = "not-numeric"


class Kind(StrEnum):
    QUANTITY = "quantity"
    COUNT = "count"
    QUALITATIVE = "qualitative"


class Binding(StrEnum):
    LIMIT = "limit"
    INDICATOR = "indicator"
    ACTION = "action"


class CensoredMembers(StrEnum):
    """What a member below its reporting limit adds to a sum."""

    ZERO = "zero"
    HALF = "half"
    BOUND = "bound"


class RuleSource(StrEnum):
    """Where the rule that was applied came from."""

    RESULT = "result"
    CHOSEN = "chosen"
    SPECIFICATION = "specification"
    DEFAULT = "default"


class ValueKind(StrEnum):
    NUMBER = "number"
    BELOW = "below"
    ABOVE = "above"
    NOT_DETECTED = "not-detected"
    TOO_NUMEROUS = "too-numerous"
    QUALITATIVE = "qualitative"
    EMPTY = "empty"
    UNREADABLE = "unreadable"


class UncertaintyForm(StrEnum):
    ABSOLUTE = "absolute"
    RELATIVE = "relative"  # the amount is in per cent
    LOG10 = "log10"


class ConversionKind(StrEnum):
    UNIT = "unit"
    SPECIES = "species"
    OXYGEN = "oxygen"
