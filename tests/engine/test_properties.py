from decimal import Decimal
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from conformity.engine import plain
from tests.engine.builders import judged, outcome

ORDER = ["fail", "conditional-fail", "conditional-pass", "pass"]
BANDED = ["guarded-acceptance", "guarded-rejection", "non-binary"]
SYMMETRIC = [
    *("simple", *BANDED, "probability", "probability:prove=nonconformity"),
    *("non-binary:alpha=0.05", "guarded-acceptance:u-at=limit", "simple:min-tur=2"),
]


def tenths(low, high):
    """A coarse grid, so that results often fall exactly on a limit."""
    return st.integers(low, high).map(lambda each: Decimal(each).scaleb(-1))


RESULTS = tenths(-30, 30)
ABSOLUTE = tenths(0, 12).map(str)
UNCERTAINTIES = ABSOLUTE | st.sampled_from(["5%", "20%", "30%"])
BOUNDS = st.tuples(tenths(-20, 20), tenths(1, 25), st.sampled_from(["lower", "upper", "both"])).map(
    lambda each: (None if each[2] == "upper" else each[0], None if each[2] == "lower" else each[0] + each[1])
)
quick = settings(max_examples=250)


def judge_at(y, u, rule, bounds, strict=False, **more):
    lower, upper = (
        "" if each is None else sign * strict + plain(each) for sign, each in zip("><", bounds, strict=True)
    )
    return judged(plain(y), u, rule, lower, upper, **more)


@quick
@given(RESULTS, UNCERTAINTIES, BOUNDS, tenths(0, 15), tenths(0, 15), st.sampled_from(["r", "w"]))
def test_a_wider_guard_band_never_accepts_more(y, u, bounds, width, more, option):
    def passes(kind, each):
        return judge_at(y, u, f"{kind}:{option}={each}", bounds).verdict == "pass"

    assert passes("guarded-acceptance", width + more) <= passes("guarded-acceptance", width)
    assert passes("non-binary", width + more) <= passes("non-binary", width)
    assert passes("guarded-acceptance", width) <= passes("guarded-rejection", width)
    assert passes("guarded-rejection", width) <= passes("guarded-rejection", width + more)


@quick
@given(RESULTS, UNCERTAINTIES, st.sampled_from([*SYMMETRIC, "simple:round=limit"]), BOUNDS, st.booleans())
def test_mirroring_about_zero_keeps_the_verdict(y, u, rule, bounds, strict):
    mirrored = [None if each is None else -each for each in reversed(bounds)]
    one, other = judge_at(y, u, rule, bounds, strict), judge_at(-y, u, rule, mirrored, strict)
    assert outcome(one) == outcome(other)


@quick
@given(
    RESULTS,
    tenths(0, 12),
    st.sampled_from([*SYMMETRIC, "rss", "non-binary:w=0.3"]),
    BOUNDS,
    st.sampled_from([("µg/l", "mg/l", "1000"), ("mg/dl", "mg/l", "0.1"), ("Bq/l", "pCi/l", "0.037")]),
)
def test_changing_the_unit_changes_no_verdict(y, u, rule, bounds, units):
    unit, limit_unit, factor = units
    direct = judge_at(y, plain(u), rule, bounds)
    converted = judge_at(
        y * Decimal(factor), plain(u * Decimal(factor)), rule, bounds, unit=unit, limit_unit=limit_unit
    )
    assert (outcome(direct), direct.case) == (outcome(converted), converted.case)


@quick
@given(
    UNCERTAINTIES | st.just("0.1 log10"),
    st.sampled_from([*SYMMETRIC[:-1], "rss", "rss:u-at=limit", "probability:u-at=limit", "non-binary:round=limit"]),
    BOUNDS,
)
def test_the_verdict_flips_at_the_acceptance_limit(u, rule, bounds):
    reported = judge_at(Decimal(1), u, rule, bounds)
    hair = Decimal("1E-7")
    ends = {-1: reported.acceptance_lower, 1: reported.acceptance_upper}
    for side, end in ends.items():
        if end is not None and ends[-1] != ends[1] and not ("log" in u and end <= 0):
            assert judge_at(end - side * hair, u, rule, bounds).verdict == "pass"
            assert judge_at(end + side * hair, u, rule, bounds).verdict != "pass"


@quick
@given(RESULTS, UNCERTAINTIES, st.sampled_from(BANDED), tenths(0, 20), BOUNDS, st.booleans(), st.integers(0, 20))
def test_exact_fractions_agree(y, u, kind, r, bounds, strict, oxygen):
    factor = Fraction(21 - 3, 21 - oxygen)
    value = Fraction(y) * factor
    band = Fraction(r) * (abs(value) * Fraction(u[:-1]) / 100 if "%" in u else Fraction(u) * factor)

    def inside(shift):
        gaps = [
            side * (Fraction(each) - value) - shift
            for side, each in zip((-1, 1), bounds, strict=True)
            if each is not None
        ]
        return all(gap > 0 if strict else gap >= 0 for gap in gaps)

    expected = {
        "guarded-acceptance": ORDER[3 * inside(band)],
        "guarded-rejection": ORDER[3 * inside(-band)],
        "non-binary": ORDER[inside(-band) + inside(0) + inside(band)],
    }
    corrected = {"oxygen": Decimal(oxygen), "reference_oxygen": Decimal(3)}
    assert judge_at(y, u, f"{kind}:r={r}", bounds, strict, **corrected).verdict == expected[kind]


@quick
@given(tenths(1, 30), UNCERTAINTIES, st.sampled_from([*SYMMETRIC[:-1], "rss"]), BOUNDS, st.sampled_from("<>"))
def test_a_censored_verdict_holds_for_the_values_in_its_range(bound, u, rule, bounds, sign):
    lower, upper = ("" if each is None else plain(each) for each in bounds)
    censored = judged(f"{sign}{bound}", u, rule, lower, upper)
    if censored.reason is None:
        values = [bound * step / 20 if sign == "<" else bound + Decimal(step + 1) / 4 for step in range(20)]
        assert {judge_at(each, u, rule, bounds).verdict for each in values} == {censored.verdict}
