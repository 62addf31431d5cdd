"""A limit as a row of text, and back: the one form that files, forms and the database share."""

import datetime
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import StrEnum
from functools import partial
from typing import Any

from conformity.engine import (
    Binding,
    Catalog,
    CensoredMembers,
    DecimalMark,
    Kind,
    Limit,
    Parameter,
    check_oxygen,
    name_key,
    parse_bound,
    parse_limit,
    parse_number,
    plain,
)
from conformity.engine.words import answer_in
from conformity.language import gettext as _
from conformity.library.parameters import is_cas_number, shipped_catalog
from conformity.library.sums import parse_sum, write_sum
from conformity.refusal import Refusal
from conformity.tables.dates import date_order, parse_moment

COLUMNS = (
    "parameter",
    "name",
    "cas",
    "kind",
    "lower",
    "upper",
    "text",
    "unit",
    "condition",
    "condition_parts",
    "tier",
    "valid_from",
    "valid_to",
    "sum_of",
    "sum_of_class",
    "each_of_class",
    "censored_members",
    "reference_oxygen",
    "allowed_exceedances",
    "max_uncertainty_percent",
    "max_uncertainty",
    "binding",
    "reference",
    "remark",
)
# Parameters that are a sum or a class by definition, so that a row need not spell it out.
_DEFINITIONS = {
    "pesticide-individual": {"each_of_class": "pesticide"},
    "pesticides-total": {"sum_of_class": "pesticide"},
    "nitrate-nitrite-index": {"sum_of": "nitrate/50 [mg/l] + nitrite/3 [mg/l]"},
}
_GROUPINGS = ("sum_of", "sum_of_class", "each_of_class")
DATE_COLUMNS = ("valid_from", "valid_to")
_MONTH_ALONE = re.compile(r"\d{4}\W+\w+\W*")
_WITH_PORTION = re.compile(r"(\D+?)(?: (?:in|u|у|w) | ?/ ?| )(\d.*)")


def limit_from_row(
    row: Mapping[str, object], *, catalog: Catalog | None = None, decimal: DecimalMark | None = None, order: str = ""
) -> Limit:
    """Read any of ``COLUMNS``. A refusal has one reason for each faulty cell; known names become their slugs.

    ``order`` is that of day and month, where other rows have shown it.
    """
    catalog = shipped_catalog() if catalog is None else catalog
    cells = {column: text for column in COLUMNS if (text := _write(row.get(column)).strip())}
    if "parameter" not in cells:
        raise Refusal(_("The parameter is missing. Name what the limit is for."))
    if known := catalog.find(cells["parameter"]) or _by_medium(cells, catalog):
        cells["parameter"] = known.slug
    if not cells.keys() & _GROUPINGS:
        cells |= _DEFINITIONS.get(cells["parameter"], {})
    if "text" not in cells and _is_answer(cells.get("upper", "")):
        cells["text"] = cells.pop("upper")
    fields = _read_cells(cells, catalog, decimal, order)
    for side in ("lower", "upper"):
        fields[side], fields[f"{side}_strict"] = fields.get(side, (None, False))
    if "text" in fields:
        fields.setdefault("kind", Kind.QUALITATIVE)
    elif known and known.kind is Kind.COUNT:
        fields.setdefault("kind", Kind.COUNT)
    if "condition_parts" in fields:
        fields.setdefault("condition", ", ".join(fields["condition_parts"]))
    if (portion := _WITH_PORTION.fullmatch(fields.get("text", ""))) and answer_in(portion[1]):
        advice = _("No result could match “%(text)s”. Give “%(answer)s” as the answer, and /%(portion)s as the unit.")
        raise Refusal(advice % {"text": portion[0], "answer": portion[1], "portion": portion[2]})
    limit = Limit(**fields)
    if faults := _contradictions(limit):
        raise Refusal(*faults)
    return limit


def limit_to_row(limit: Limit) -> dict[str, str]:
    """Every one of ``COLUMNS`` as text, empty where it is not set."""
    return {column: _write(getattr(limit, column)) for column in COLUMNS} | {
        "lower": limit.lower_text or "",
        "upper": limit.upper_text or "",
        "condition_parts": "; ".join(limit.condition_parts),
        "sum_of": write_sum(limit.sum_of),
        "censored_members": limit.censored_members.value if limit.is_sum else "",
    }


def _by_medium(cells: dict[str, str], catalog: Catalog) -> Parameter | None:
    """NO2 is the gas where it is limited by the cubic metre, and the ion where by the litre."""
    if name_key(cells["parameter"]) != "no2":
        return None
    unit = name_key(cells.get("unit", ""))
    known = catalog.get("nitrogen-dioxide" if re.search("/n?m3|pp[mb]v", unit) else "nitrite" if "/l" in unit else "")
    if known:
        cells.setdefault("name", cells["parameter"])
    return known


def _write(value: object) -> str:
    return "" if value is None else plain(value) if isinstance(value, Decimal) else str(value)


def _is_answer(text: str) -> bool:
    try:
        return any(map(str.isalpha, text)) and bool((limit := parse_limit(upper=text)) and limit.text)
    except Refusal:
        return False


def _read_cells(cells: dict[str, str], catalog: Catalog, decimal: DecimalMark | None, order: str) -> dict[str, Any]:
    def slug_of(name: str) -> str:
        return known.slug if (known := catalog.find(name)) else name

    readers: dict[str, Callable[[str], object]] = {
        "cas": _read_cas,
        "kind": partial(_read_choice, Kind),
        "lower": partial(parse_bound, upper=False, decimal=decimal),
        "upper": partial(parse_bound, upper=True, decimal=decimal),
        "condition_parts": lambda text: tuple(filter(None, map(str.strip, text.split(";")))),
        **dict.fromkeys(DATE_COLUMNS, partial(_read_date, order)),
        "sum_of": lambda text: parse_sum(text, slug_of, decimal),
        "sum_of_class": partial(_read_class, catalog),
        "each_of_class": partial(_read_class, catalog),
        "censored_members": partial(_read_choice, CensoredMembers),
        "reference_oxygen": lambda text: check_oxygen(parse_number(text.rstrip("% "), decimal)),
        "allowed_exceedances": _read_count,
        "max_uncertainty_percent": lambda text: _read_cap(text.rstrip("% "), decimal),
        "max_uncertainty": lambda text: _read_cap(text, decimal),
        "binding": partial(_read_choice, Binding),
    }
    fields, faults = {}, []
    for column, text in cells.items():
        try:
            fields[column] = readers.get(column, str)(text)
        except Refusal as refusal:
            faults.append(_("Column “%(column)s”: %(problem)s") % {"column": column, "problem": refusal})
    if faults:
        raise Refusal(*faults)
    return fields


def _contradictions(limit: Limit) -> list[str]:
    faults = []
    if not limit.is_numeric and not limit.text:
        faults.append(_("There is no limit. Fill in `lower`, `upper` or the required answer in `text`."))
    elif limit.is_numeric == (limit.kind is Kind.QUALITATIVE) or (limit.is_numeric and limit.text):
        faults.append(_("A row is either numeric or qualitative. Make `kind`, the limits and `text` agree."))
    if limit.valid_from and limit.valid_to and limit.valid_from > limit.valid_to:
        faults.append(_("The limit ends before it begins. Check `valid_from` and `valid_to`."))
    if sum(bool(getattr(limit, column)) for column in _GROUPINGS) > 1:
        faults.append(_("Fill in only one of `sum_of`, `sum_of_class` and `each_of_class`."))
    if any(term.parameter == limit.parameter for term in limit.sum_of):
        faults.append(_("A sum cannot be its own member. Give the sum a name of its own."))
    return faults


def _read_choice(choices: type[StrEnum], text: str) -> StrEnum:
    try:
        return choices(text.lower())
    except ValueError:
        raise _not_among(text, list(choices)) from None


def _read_class(catalog: Catalog, text: str) -> str:
    classes = {name.lower(): name for parameter in catalog for name in parameter.classes}
    if text.lower() not in classes:
        raise _not_among(text, sorted(classes.values()))
    return classes[text.lower()]


def _not_among(text: str, choices: list[str]) -> Refusal:
    names = {"text": text[:60], "choices": ", ".join(choices)}
    return Refusal(_("“%(text)s” is not known here. Choose from: %(choices)s.") % names)


def _read_cas(text: str) -> str:
    if not is_cas_number(text):
        raise Refusal(_("“%(text)s” is not a valid CAS number. Check its digits.") % {"text": text[:60]})
    return text


def _read_date(order: str, text: str) -> datetime.date:
    """As in a file of results, but a limit begins and ends on a whole day, which may be in any year."""
    with suppress(ValueError):
        return datetime.date.fromisoformat(text)
    with suppress(Refusal):
        day, time = parse_moment(text, order or date_order([text]))
        if day and time in (None, datetime.time()) and not _MONTH_ALONE.fullmatch(text):
            return day
    raise Refusal(_("“%(text)s” is not a clear date. Write it like 2026-01-31.") % {"text": text[:60]})


def _read_count(text: str) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,6})(?:[.,]0)?", text)):
        raise Refusal(_("“%(text)s” is not a number of times. Write a whole number.") % {"text": text[:60]})
    return int(match[1])


def _read_cap(text: str, decimal: DecimalMark | None) -> Decimal:
    cap = parse_number(text, decimal)
    if cap <= 0:
        raise Refusal(_("A cap on the uncertainty must be above zero. Leave it empty if there is none."))
    return cap
