"""The catalog of parameters that comes with the product."""

import csv
import re
from decimal import Decimal
from functools import cache
from pathlib import Path

from conformity.engine import Catalog, Equivalent, Kind, Parameter
from conformity.language import get_language
from conformity.language.serbian import to_cyrillic

DATA = Path(__file__).parent / "data"
_CAS = re.compile(r"([1-9][0-9]{1,6})-([0-9]{2})-([0-9])")


def data_rows(name: str) -> list[dict[str, str]]:
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def shipped_catalog() -> Catalog:
    return Catalog(map(_parameter, data_rows("parameters.csv")))


def parameter_name(slug: str, catalog: Catalog | None = None) -> str:
    """The parameter's name in the active language; empty if the catalog does not have it."""
    parameter = (catalog or shipped_catalog()).get(slug)
    return parameter.name(get_language()) if parameter else ""


def is_cas_number(text: str) -> bool:
    """Whether the text has a CAS registry number's form and its check digit is right."""
    match = _CAS.fullmatch(text)
    if match is None:
        return False
    digits = reversed(match[1] + match[2])
    return sum(place * int(digit) for place, digit in enumerate(digits, 1)) % 10 == int(match[3])


def _parameter(row: dict[str, str]) -> Parameter:
    # Backticks mark what stays Latin in Cyrillic text, such as the name of a species.
    serbian = {"sr-latn": row["sr"], "sr-cyrl": to_cyrillic(row["sr"], row["en"])}
    aliases = ";".join((row["aliases"], row["sr_aliases"], row["sr_aliases"] and to_cyrillic(row["sr_aliases"])))
    factor = row["factor"].split("/")
    return Parameter(
        row["slug"],
        names={"en": row["en"], **{code: name.replace("`", "") for code, name in serbian.items()}, "pl": row["pl"]},
        symbol=row["symbol"],
        aliases=tuple(filter(None, aliases.split(";"))),
        cas=row["cas"],
        kind=Kind(row["kind"]),
        classes=(row["class"],) if row["class"] else (),
        conversions=(Equivalent(row["converts_to"], *map(Decimal, factor)),) if row["converts_to"] else (),
    )
