"""The catalog of parameters that comes with the product."""

import re
from decimal import Decimal
from functools import cache

from conformity.engine import Catalog, Equivalent, Kind, Parameter
from conformity.language import LANGUAGES, get_language
from conformity.language import gettext as _
from conformity.language.serbian import to_cyrillic
from conformity.library.texts import data_rows, text_in
from conformity.refusal import Refusal

_CAS = re.compile(r"([1-9][0-9]{1,6})-([0-9]{2})-([0-9])")


@cache
def shipped_catalog() -> Catalog:
    return Catalog(map(_parameter, data_rows("parameters.csv")))


def parameter_name(slug: str, catalog: Catalog | None = None) -> str:
    """The parameter's name in the active language; empty if the catalog does not have it."""
    parameter = (catalog or shipped_catalog()).get(slug)
    return parameter.name(get_language()) if parameter else ""


def check_cas_number(text: str) -> str:
    """Refuse a text that lacks a CAS registry number's form, or whose check digit is wrong."""
    if match := _CAS.fullmatch(text):
        digits = reversed(match[1] + match[2])
        if sum(place * int(digit) for place, digit in enumerate(digits, 1)) % 10 == int(match[3]):
            return text
    raise Refusal(_("“%(text)s” is not a valid CAS number. Check its digits.") % {"text": text[:60]})


def _parameter(row: dict[str, str]) -> Parameter:
    # Backticks mark what stays Latin in Cyrillic text, such as the name of a species.
    names = {language: text_in(language, row).replace("`", "") for language in LANGUAGES}
    aliases = ";".join((row["aliases"], row["sr_aliases"], row["sr_aliases"] and to_cyrillic(row["sr_aliases"])))
    factor = row["factor"].split("/")
    return Parameter(
        row["slug"],
        names=names,
        symbol=row["symbol"],
        aliases=tuple(filter(None, aliases.split(";"))),
        cas=row["cas"],
        kind=Kind(row["kind"]),
        classes=(row["class"],) if row["class"] else (),
        conversions=(Equivalent(row["converts_to"], *map(Decimal, factor)),) if row["converts_to"] else (),
    )
