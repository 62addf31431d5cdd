"""Each field of a result, declared once.

A field with a parser is a *detail*. It has its name on ``engine.Measurement`` and on the stored ``Result``, and the
reader, imports, the grid, the form, the API and the export follow from its declaration here.
"""

from collections.abc import Callable
from decimal import Decimal
from typing import Protocol

from conformity import engine
from conformity.engine import DecimalMark, Limit
from conformity.language import gettext, gettext_noop


class Parser(Protocol):
    def __call__(self, text: str, decimal: DecimalMark | None) -> Decimal:
        """It must read back the plain number that it gives, which is how a detail is stored."""


class Field:
    def __init__(
        self,
        name: str,
        label: str,
        *headers: str,
        parse: Parser | None = None,
        is_numeric: bool = False,
        in_unit_of_result: bool = False,
        is_term: bool = False,
        is_needed_by: Callable[[Limit], bool] | None = None,
        symbol: str = "",
        unit: str = "",
    ) -> None:
        self.name, self.label, self.parse, self.symbol, self.unit = name, label, parse, symbol, unit
        #: They are given as one text for each of English, Serbian and Polish. Its own name is a header too.
        self.headers = (name, *", ".join(headers).split(", "))
        self.is_numeric = is_numeric or parse is not None
        self.in_unit_of_result = in_unit_of_result
        #: It says what a result is judged by. An import takes that from the agreement alone (ISO/IEC 17025, 7.1.3).
        self.is_term = is_term
        #: Which limits make the grid ask for it. With none, an analyst never types it.
        self.is_needed_by = is_needed_by

    @property
    def title(self) -> str:
        return ", ".join(filter(None, [gettext(self.label), self.unit]))


def _reporting_limit(text: str, decimal: DecimalMark | None) -> Decimal:
    return engine.parse_number(text.lstrip("< "), decimal)


def _oxygen(text: str, decimal: DecimalMark | None) -> Decimal:
    return engine.check_oxygen(engine.parse_number(text.rstrip("% "), decimal))


DECLARED = (
    Field(
        "sample",
        gettext_noop("Sample"),
        "sample id, sample no, sample number, sample code, sample name, lab id, lab number",
        "uzorak, oznaka uzorka, broj uzorka, šifra uzorka, id uzorka, laboratorijski broj",
        "próbka, nr próbki, numer próbki, kod próbki, id próbki, oznaczenie próbki",
    ),
    Field(
        "parameter",
        gettext_noop("Parameter"),
        "parameter name, analyte, determinand, characteristic, substance, compound",
        "parametar, analit, pokazatelj, ispitivani parametar, parametar ispitivanja, zagađujuća materija",
        "parametr, wskaźnik, badany parametr, badana cecha, oznaczany parametr, substancja",
    ),
    Field(
        "result",
        gettext_noop("Result"),
        "results, value, measured value, result value, concentration",
        "rezultat, rezultati, rezultat ispitivanja, vrednost, vrijednost, izmerena vrednost, izmjerena vrijednost",
        "wynik, wyniki, wynik badania, wartość, wartość zmierzona, stężenie",
        is_numeric=True,
    ),
    Field(
        "qualifier",
        gettext_noop("Sign (< or >)"),
        "prefix, sign, operator",
        "znak, predznak, kvalifikator",
        "kwalifikator",
    ),
    Field(
        "unit",
        gettext_noop("Unit"),
        "units, result unit, uom, unit of measure",
        "jedinica, jedinice, jedinica mere, jedinica mjere, merna jedinica, mjerna jedinica, jm",
        "jednostka, jednostki, jednostka miary",
    ),
    Field(
        "uncertainty",
        gettext_noop("Uncertainty"),
        "U, ±, ±U, MU, expanded uncertainty, measurement uncertainty, standard uncertainty, uc, SD",
        "nesigurnost, merna nesigurnost, mjerna nesigurnost, proširena nesigurnost, proširena merna nesigurnost, "
        "proširena mjerna nesigurnost, standardna nesigurnost, standardna merna nesigurnost",
        "niepewność, niepewność pomiaru, niepewność rozszerzona, niepewność standardowa",
        is_numeric=True,
    ),
    Field("uncertainty_kind", gettext_noop("Kind of uncertainty"), "uncertainty type", "vrsta nesigurnosti"),
    Field(
        "k",
        gettext_noop("Coverage factor"),
        "coverage factor",
        "faktor pokrivenosti, faktor obuhvata",
        "współczynnik rozszerzenia",
        is_numeric=True,
    ),
    Field(
        "dof",
        gettext_noop("Degrees of freedom"),
        "degrees of freedom",
        "stepeni slobode",
        "stopnie swobody",
        is_numeric=True,
    ),
    Field(
        "reporting_limit",
        gettext_noop("Reporting limit"),
        "LOQ, LOR, RL, limit of quantification, limit of reporting",
        "granica kvantifikacije, granica određivanja, granica izveštavanja",
        "granica oznaczalności",
        parse=_reporting_limit,
        in_unit_of_result=True,
    ),
    Field(
        "lower",
        gettext_noop("Lower limit"),
        "lower limit, TL",
        "donja granica",
        "dolna granica, granica dolna",
        is_numeric=True,
        is_term=True,
    ),
    Field(
        "upper",
        gettext_noop("Upper limit"),
        "upper limit, TU, limit value",
        "gornja granica, granična vrednost, granična vrijednost, MDK, GVE",
        "górna granica, granica górna, wartość dopuszczalna, NDS",
        is_numeric=True,
        is_term=True,
    ),
    Field("limit_unit", gettext_noop("Unit of the limits"), "jedinica granice", "jednostka granicy", is_term=True),
    Field(
        "rule",
        gettext_noop("Decision rule"),
        "decision rule",
        "pravilo, pravilo odlučivanja",
        "zasada, zasada podejmowania decyzji",
        is_term=True,
    ),
    Field("condition", gettext_noop("Condition"), "conditions", "uslov, uslovi, uvjet", "warunek, warunki"),
    Field(
        "oxygen",
        gettext_noop("Measured oxygen"),
        "measured oxygen, O2",
        "kiseonik, kisik",
        "tlen",
        parse=_oxygen,
        symbol="O₂",
        unit="%",
        is_needed_by=lambda limit: limit.reference_oxygen is not None,
    ),
    Field(
        "reference_oxygen",
        gettext_noop("Reference oxygen"),
        "O2 ref, reference O2",
        "referentni kiseonik, referentni kisik",
        "tlen referencyjny, tlen odniesienia",
        parse=_oxygen,
        is_term=True,
    ),
    Field(
        "date",
        gettext_noop("Sampling date"),
        "sampling date, sample date, date sampled, sampled, sampled at, sampled on",
        "datum, datum uzorkovanja, datum uzimanja uzorka",
        "data, data pobrania, data poboru, data pobrania próbki",
    ),
    Field(
        "time",
        gettext_noop("Sampling time"),
        "sampling time, sample time",
        "vreme, vrijeme, vreme uzorkovanja, vrijeme uzorkovanja",
        "godzina, godzina pobrania",
    ),
    Field(
        "sampling_point",
        gettext_noop("Sampling point"),
        "point, location, station, site, sample point, sample site",
        "mesto uzorkovanja, mjesto uzorkovanja, merno mesto, mjerno mjesto, lokacija",
        "punkt, punkt poboru, punkt pobrania, miejsce pobrania, miejsce poboru",
    ),
    Field("method", gettext_noop("Method"), "test method", "metoda, metod, metoda ispitivanja", "metoda badawcza"),
)
FIELDS = {each.name: each.label for each in DECLARED}
#: The details that are kept with a result, with their parsers.
DETAILS = {each.name: each.parse for each in DECLARED if each.parse and not each.is_term}
TYPED_DETAILS = [each for each in DECLARED if each.is_needed_by]
