from decimal import Decimal

import pytest

from conformity.statements import arithmetic
from tests.statements.judged import judged, measured, permit, sample, spaced


def steps(judgement):
    return [spaced(f"{step.label}: {step.text}") for step in arithmetic(judgement)]


def test_every_step_from_the_record_to_the_verdict_is_written_out():
    assert steps(sample(measured("Pb", "0.0092", "mg/l", "0.0014"), rule="non-binary")[0]) == [
        "As recorded: 0.0092 mg/l; U = 0.0014 (k = 2)",
        "Conversion: mg/l → µg/l: × 1000",
        "Value judged: y = 9.2 µg/l",
        "Expanded uncertainty: U = 1.4 µg/l",
        "Standard uncertainty: u = U / k = 1.4 / 2 = 0.7",
        "Limit: ≤ 10 µg/l",
        "Decision rule: Non-binary statement with a guard band, w = U",
        "Guard band: w = U = 1.4",
        "Acceptance limit: ≤ 8.6 µg/l",
        "Comparison: y + w = 9.2 + 1.4 = 10.6 > TU = 10",
        "Comparison: y = 9.2 < TU = 10",
        "Case 2: within the limit, but its uncertainty interval crosses it",
        "Probability of conformity: Pc = Φ((TU − y) / u) = Φ(1.1429) ≈ 0.873451",
        "Risk of false acceptance: 1 − Pc = 13 %",
        "Notes: converted to the limit's unit",
        "Verdict: Conditionally conforms",
    ]


@pytest.mark.parametrize(
    ("judgement", "step"),
    [
        (judged("0.2", "0.1", "0.3", "guarded-acceptance"), "y + w = 0.2 + 0.1 = 0.3 = TU = 0.3"),
        (judged("4.8", "0.4", "", "guarded-rejection", lower="5"), "y + w = 4.8 + 0.4 = 5.2 > TL = 5"),
        (judged("1000", "0.3 log10", "100", "guarded-rejection"), "log10(y / TU) − w = 1 − 0.3 = 0.7 > 0"),
        (judged("8", "6", "10", "rss"), "y² + U² = 100 = TU² = 100"),
        (judged("9", "1", "10", "rss", lower="2"), "U² = 10 < ((TU − TL)/2)² = 16"),
        (judged("10", "1", "10", "probability"), "Pc = 0.5 < 0.95"),
        (judged("10.4", "", "10", "simple:round=limit"), "Comparison: y = 10 = TU = 10"),
        (judged("25", "12%", "50"), "U = 12 % × 25 = 3"),
        (judged("9", "25%", "10", "guarded-acceptance"), "≤ 8 (solved for, since U changes with the result)"),
        (judged("15", "2", "10"), "Φ(-5) ≈ 2.86652 × 10⁻⁷"),
        (judged("<0.5", "", "0.1"), "Not evaluated: the result stands for values with different verdicts"),
        (judged("present", "", "absent"), "Verdict: Does not conform"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_each_rule_shows_its_own_comparison(judgement, step):
    assert any(each.endswith(step) for each in steps(judgement)), steps(judgement)


def test_a_weighted_sum_shows_what_each_member_adds():
    index = sample(measured("nitrate", "40", "mg/l"), measured("nitrite", "0.3", "mg/l"))[-1]
    assert "Sum: y = nitrate/50 [mg/l] + nitrite/3 [mg/l] = 0.8 + 0.1 = 0.9" in steps(index)


def test_a_stack_result_shows_its_correction_and_every_measurement():
    results = [measured("NOx", result, "mg/Nm3", "10", oxygen=Decimal(6)) for result in ("170", "175")]
    written = steps(sample(*results, specification=permit(), rule=None)[0])
    assert sum(each.startswith("As recorded") for each in written) == 2
    assert "Correction to reference oxygen: × (21 − 3) / (21 − 6) = × 1.2" in written
    assert "Worst of the measurements: y = 210 mg/Nm3" in written
