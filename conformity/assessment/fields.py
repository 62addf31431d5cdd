"""What a column can hold, and the headers that laboratories give it."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from conformity.language import gettext_noop
from conformity.language.serbian import to_latin

# Each field's label, then its headers in English, Serbian and Polish. Its own name is a header too.
_FIELDS = {
    "sample": (
        gettext_noop("Sample"),
        "sample id, sample no, sample number, sample code, sample name, lab id, lab number",
        "uzorak, oznaka uzorka, broj uzorka, šifra uzorka, id uzorka, laboratorijski broj",
        "próbka, nr próbki, numer próbki, kod próbki, id próbki, oznaczenie próbki",
    ),
    "parameter": (
        gettext_noop("Parameter"),
        "parameter name, analyte, determinand, characteristic, substance, compound",
        "parametar, analit, pokazatelj, ispitivani parametar, parametar ispitivanja, zagađujuća materija",
        "parametr, wskaźnik, badany parametr, badana cecha, oznaczany parametr, substancja",
    ),
    "result": (
        gettext_noop("Result"),
        "results, value, measured value, result value, concentration",
        "rezultat, rezultati, rezultat ispitivanja, vrednost, vrijednost, izmerena vrednost, izmjerena vrijednost",
        "wynik, wyniki, wynik badania, wartość, wartość zmierzona, stężenie",
    ),
    "qualifier": (
        gettext_noop("Sign (< or >)"),
        "prefix, sign, operator",
        "znak, predznak, kvalifikator",
        "kwalifikator",
    ),
    "unit": (
        gettext_noop("Unit"),
        "units, result unit, uom, unit of measure",
        "jedinica, jedinice, jedinica mere, jedinica mjere, merna jedinica, mjerna jedinica, jm",
        "jednostka, jednostki, jednostka miary",
    ),
    "uncertainty": (
        gettext_noop("Uncertainty"),
        "U, ±, ±U, MU, expanded uncertainty, measurement uncertainty, standard uncertainty, uc, SD",
        "nesigurnost, merna nesigurnost, mjerna nesigurnost, proširena nesigurnost, proširena merna nesigurnost, "
        "proširena mjerna nesigurnost, standardna nesigurnost, standardna merna nesigurnost",
        "niepewność, niepewność pomiaru, niepewność rozszerzona, niepewność standardowa",
    ),
    "uncertainty_kind": (gettext_noop("Kind of uncertainty"), "uncertainty type", "vrsta nesigurnosti"),
    "k": (
        gettext_noop("Coverage factor"),
        "coverage factor",
        "faktor pokrivenosti, faktor obuhvata",
        "współczynnik rozszerzenia",
    ),
    "dof": (gettext_noop("Degrees of freedom"), "degrees of freedom", "stepeni slobode", "stopnie swobody"),
    "reporting_limit": (
        gettext_noop("Reporting limit"),
        "LOQ, LOR, RL, limit of quantification, limit of reporting",
        "granica kvantifikacije, granica određivanja, granica izveštavanja",
        "granica oznaczalności",
    ),
    "lower": (
        gettext_noop("Lower limit"),
        "lower limit, TL",
        "donja granica",
        "dolna granica, granica dolna",
    ),
    "upper": (
        gettext_noop("Upper limit"),
        "upper limit, TU, limit value",
        "gornja granica, granična vrednost, granična vrijednost, MDK, GVE",
        "górna granica, granica górna, wartość dopuszczalna, NDS",
    ),
    "limit_unit": (gettext_noop("Unit of the limits"), "jedinica granice", "jednostka granicy"),
    "rule": (
        gettext_noop("Decision rule"),
        "decision rule",
        "pravilo, pravilo odlučivanja",
        "zasada, zasada podejmowania decyzji",
    ),
    "condition": (gettext_noop("Condition"), "conditions", "uslov, uslovi, uvjet", "warunek, warunki"),
    "oxygen": (gettext_noop("Measured oxygen"), "measured oxygen, O2", "kiseonik, kisik", "tlen"),
    "reference_oxygen": (
        gettext_noop("Reference oxygen"),
        "O2 ref, reference O2",
        "referentni kiseonik, referentni kisik",
        "tlen referencyjny, tlen odniesienia",
    ),
    "date": (
        gettext_noop("Sampling date"),
        "sampling date, sample date, date sampled, sampled, sampled at, sampled on",
        "datum, datum uzorkovanja, datum uzimanja uzorka",
        "data, data pobrania, data poboru, data pobrania próbki",
    ),
    "time": (
        gettext_noop("Sampling time"),
        "sampling time, sample time",
        "vreme, vrijeme, vreme uzorkovanja, vrijeme uzorkovanja",
        "godzina, godzina pobrania",
    ),
    "sampling_point": (
        gettext_noop("Sampling point"),
        "point, location, station, site, sample point, sample site",
        "mesto uzorkovanja, mjesto uzorkovanja, merno mesto, mjerno mjesto, lokacija",
        "punkt, punkt poboru, punkt pobrania, miejsce pobrania, miejsce poboru",
    ),
    "method": (gettext_noop("Method"), "test method", "metoda, metod, metoda ispitivanja", "metoda badawcza"),
}
FIELDS = {field: label for field, (label, *_headers) in _FIELDS.items()}
NUMERIC_FIELDS = (
    "result",
    "uncertainty",
    "k",
    "dof",
    "reporting_limit",
    "lower",
    "upper",
    "oxygen",
    "reference_oxygen",
)

_UNACCENTED = str.maketrans({"đ": "dj", "ł": "l"})
_TRAILING_NOTE = re.compile(r"(.*?\S)\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^\[\]]*)\]|,\s+([^,]+)|(%))\s*", re.DOTALL)
_LONGEST_HEADER = 200
_LEAST = ("minim", "lower", "donj", "najmanj", "doln")


@lru_cache(maxsize=4096)
def fold(header: str) -> str:
    """A header without its case, script, accents, spacing and punctuation."""
    text = header.casefold()
    if not text.isascii():
        text = unicodedata.normalize("NFKD", to_latin(text).translate(_UNACCENTED))
    return "".join(letter for letter in text.replace("+/-", "±") if letter.isalnum() or letter in "±%")


_BY_HEADER = {
    fold(header): field
    for field, (_label, *languages) in _FIELDS.items()
    for header in (field, *", ".join(languages).split(", "))
}


class Heading(NamedTuple):
    """A header as a name and what follows it in brackets, most often a unit."""

    name: str
    note: str = ""


def split_heading(header: str) -> Heading:
    match = _TRAILING_NOTE.fullmatch(header) if len(header) <= _LONGEST_HEADER else None
    return Heading(match[1], next(filter(None, match.groups()[1:]), "").strip()) if match else Heading(header)


def field_of(header: str) -> str | None:
    """The field that a header names: ``Wynik``, ``U (k=2) [%]``, or in two languages ``Rezultat / Result``."""
    if len(header) > _LONGEST_HEADER:
        return None
    if field := _BY_HEADER.get(fold(header)):
        return field
    name, note = split_heading(header)
    if note:
        field = _BY_HEADER.get(fold(note + name)) or field_of(name)
        return "lower" if field == "upper" and fold(note).startswith(_LEAST) else field
    fields = {_BY_HEADER.get(fold(part)) for part in re.split(r"[/\n]", header)} - {None}
    return fields.pop() if len(fields) == 1 else None


def notes_of(header: str) -> list[str]:
    name, note = split_heading(header)
    return [*notes_of(name), note] if note else []
