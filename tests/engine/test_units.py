import subprocess
import sys
from decimal import Decimal

import pytest

from conformity.engine import is_count_unit, unit_conversion
from tests.engine.builders import judged, outcome


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("Mg/l", "µg/L", "1000"),
        ("MG/L", "ug/l", "1000"),
        ("мг/л", "мкг/л", "1000"),
        ("mg/dm³", "mg l-1", "1"),
        ("mg·L⁻¹", "g/m3", "1"),
        ("mg/Nm³", "µg/m3N", "1000"),
        ("мг/Нм3", "mg/Nm3", "1"),
        ("dBA", "dB (A)", "1"),
        ("dB(A)", "dB", "1"),
        ("CFU/100ml", "number/100 ml", "1"),
        ("jtk/ml", "NPL/100 ml", "100"),
        ("MPN/100 mL", "number/250 ml", "2.5"),
        ("cfu u 100 ml", "CFU/l", "10"),
        ("/100 ml", "CFU/100 ml", "1"),
        ("ntu", "NTU", "1"),
        ("ppm", "mg/kg", "1"),
        ("%", "ppm", "10000"),
        ("mS/m", "µS/cm", "10"),
        ("US/CM", "uS cm-1", "1"),
        ("MPa", "mPa", "1E9"),
        ("mBq/l", "Bq/l", "0.001"),
        ("pCi/l", "Bq/l", "0.037"),
        ("mrem/year", "mSv/year", "0.01"),
        ("kg/h", "g/min", "16.6666666667"),
        ("mbar", "Pa", "100"),
        ("MFL", "million fibres/l", "1"),
        ("mg O2/l", "mg/l O2", "1"),
        ("", "pH", "1"),
        ("widgets", "Widgets", "1"),
    ],
)
def test_units_convert_as_laboratories_spell_them(source, target, factor):
    assert unit_conversion(source, target).factor == Decimal(factor)


@pytest.mark.parametrize(
    "pair",
    [
        ("mg/Nm3", "mg/m3"),
        ("mg/kg", "mg/l"),
        ("ppm", "mg/l"),
        ("mg/kg", "ml/l"),
        ("dB(A)", "dB(C)"),
        ("dB", "dB(A)"),
        ("dB(C)", "dB"),
        ("", "mg/l"),
        ("", "%"),
        ("mg N/l", "mg/l"),
        ("mmol/l", "mg/l"),
        ("CFU/g", "CFU/ml"),
        ("Bq", "Hz"),
        ("mSv", "mGy"),
        ("mg/kg dw", "mg/kg"),
        ("mM", "mm"),
        ("MPA", "MPa"),
    ],
)
def test_different_quantities_do_not_convert(pair):
    assert unit_conversion(*pair) is None


def test_counts_are_told_by_their_unit():
    assert [is_count_unit(each) for each in ("jtk/100 ml", "број/100 мл", "mg/l", "")] == [True, True, False, False]


def test_a_converted_result_keeps_its_digits():
    judgement = judged("0.00920", "0.0014", unit="mg/l", limit_unit="µg/l")
    assert (judgement.result, judgement.uncertainty.text, judgement.unit) == ("9.20", "1.4", "µg/l")


def test_a_factor_that_does_not_terminate_is_still_exact():
    assert outcome(judged("5", upper="0.185", unit="pCi/l", limit_unit="Bq/l")) == "pass"
    assert outcome(judged("0.185", upper="5", unit="Bq/l", limit_unit="pCi/l")) == "pass"
    assert outcome(judged("0.185", upper="<5", unit="Bq/l", limit_unit="pCi/l")) == "fail"


def test_a_temperature_moves_but_its_uncertainty_only_scales():
    judgement = judged("50", "1.8", upper="10", unit="°F", limit_unit="°C")
    assert (judgement.verdict, judgement.value.number, judgement.uncertainty.amount) == ("pass", 10, 1)


def test_the_common_path_loads_no_heavy_library():
    script = (
        "import sys; from conformity.engine import *;"
        "judge(Measurement('x', parse_value('9 ± 1'), 'mg/l'), parse_limit('', '9', 'µg/l'), parse_rule('rss'));"
        "print({'django', 'numpy', 'pint', 'scipy'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize("unit", ["10³ CFU/ml", "10^6 CFU/ml", "10*3 CFU/ml", "103 CFU/ml"])
def test_a_power_of_ten_is_not_read_as_a_hundred_and_something(unit):
    assert unit_conversion(unit, "CFU/ml") is None
