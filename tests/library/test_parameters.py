import re

import pytest

from conformity import engine
from conformity.language import LANGUAGES, override
from conformity.library import parameter_name, shipped_catalog, shipped_specification
from conformity.library.parameters import check_cas_number
from conformity.refusal import Refusal

CATALOG = shipped_catalog()


@pytest.mark.parametrize(
    ("name", "slug"),
    [
        *((name, "lead") for name in ("Pb", "PB", "OLOVO", "олово", "Ołów", "7439-92-1")),
        ("Co", "cobalt"),
        ("CO", "carbon-monoxide"),
        ("NO₃", "nitrate"),
        ("NO3-N", "nitrate-as-n"),
        ("Жељезо", "iron"),
        ("BPK5", "bod5"),
        ("ChZT", "cod"),
        ("NOx", "nitrogen-oxides"),
    ],
)
def test_a_parameter_is_found_by_any_of_its_names(name, slug):
    assert CATALOG.find(name).slug == slug


def test_no_name_finds_the_wrong_parameter():
    found = {(name, parameter.slug): CATALOG.find(name) for parameter in CATALOG for name in parameter.spellings}
    assert [key for key, parameter in found.items() if parameter and parameter.slug != key[1]] == []
    undecided = {slug for (_name, slug), parameter in found.items() if parameter is None}
    assert undecided == {"nitrite", "nitrogen-dioxide", "conductivity-20c", "conductivity-25c"}
    assert CATALOG.find("co") is None


@pytest.mark.parametrize(
    ("name", "specification", "slug"),
    [
        ("NO2", "eu-drinking-water-2020-2184", "nitrite"),
        ("NO2", "eu-ambient-air-2008-50", "nitrogen-dioxide"),
        ("Elektroprovodljivost", "eu-drinking-water-2020-2184", "conductivity-20c"),
        ("Conductivity", "pl-drinking-water-2026-748", "conductivity-25c"),
        ("Nitrate", "us-drinking-water-40-cfr-141", "nitrate-as-n"),
    ],
)
def test_the_specification_decides_what_a_shared_name_means(name, specification, slug):
    assert engine.identify(name, shipped_specification(specification), CATALOG) == slug


def test_every_cas_number_has_the_right_check_digit():
    numbers = [name for each in CATALOG for name in each.spellings if re.fullmatch(r"[\d-]+", name)]
    assert len(numbers) > 200
    assert [check_cas_number(number) for number in numbers] == numbers
    assert check_cas_number("7732-18-5") == "7732-18-5"
    with pytest.raises(Refusal, match="1071-53-6"):
        check_cas_number("1071-53-6")


def test_names_come_in_every_language_and_symbols_stay_latin():
    assert all(each.names.keys() == LANGUAGES.keys() and all(each.names.values()) for each in CATALOG)
    with override("sr-cyrl"):
        names = [parameter_name(slug) for slug in ("nitrogen-oxides", "benzo-a-pyrene", "e-coli", "ph")]
    assert names == ["Оксиди азота као NO2", "Бензо(a)пирен", "Escherichia coli", "pH"]


@pytest.mark.parametrize(("form", "oxygen", "hydrogen"), [("nitrate", 3, 0), ("nitrite", 2, 0), ("ammonium", 0, 4)])
def test_nitrogen_factors_follow_from_atomic_weights(form, oxygen, hydrogen):
    (factor,) = CATALOG.equivalents(f"{form}-as-n")
    assert factor.parameter == form
    expected = (14.007 + 15.999 * oxygen + 1.008 * hydrogen) / 14.007
    assert float(factor.numerator / factor.denominator) == pytest.approx(expected, rel=1e-6)
