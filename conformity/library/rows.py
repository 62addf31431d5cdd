"""A limit as a row of text, and back: the one form that files, forms and the database share."""

import re
from collections.abc import Mapping
from typing import Any

from conformity.engine import Catalog, DecimalMark, Kind, Limit, Parameter, name_key, parse_limit
from conformity.engine.words import answer_in
from conformity.language import gettext as _
from conformity.library.cells import Notation, as_text
from conformity.library.columns import COLUMNS
from conformity.library.parameters import shipped_catalog
from conformity.refusal import Refusal

# Parameters that are a sum or a class by definition, so that a row need not spell it out.
_DEFINITIONS = {
    "pesticide-individual": {"each_of_class": "pesticide"},
    "pesticides-total": {"sum_of_class": "pesticide"},
    "nitrate-nitrite-index": {"sum_of": "nitrate/50 [mg/l] + nitrite/3 [mg/l]"},
}
_GROUPINGS = ("sum_of", "sum_of_class", "each_of_class")
_WITH_PORTION = re.compile(r"(\D+?)(?: (?:in|u|у|w) | ?/ ?| )(\d.*)")


def limit_from_row(
    row: Mapping[str, object], *, catalog: Catalog | None = None, decimal: DecimalMark | None = None, order: str = ""
) -> Limit:
    """Read any of ``COLUMNS``. A refusal has one reason for each faulty cell; known names become their slugs.

    ``order`` is that of day and month, where other rows have shown it.
    """
    catalog = shipped_catalog() if catalog is None else catalog
    cells = {column: text for column in COLUMNS if (text := as_text(row.get(column)).strip())}
    if "parameter" not in cells:
        raise Refusal(_("The parameter is missing. Name what the limit is for."))
    if known := catalog.find(cells["parameter"]) or _by_medium(cells, catalog):
        cells["parameter"] = known.slug
    if not cells.keys() & _GROUPINGS:
        cells |= _DEFINITIONS.get(cells["parameter"], {})
    if "text" not in cells and _is_answer(cells.get("upper", "")):
        cells["text"] = cells.pop("upper")
    fields = _read_cells(cells, Notation(catalog, decimal, order))
    if "text" in fields:
        fields.setdefault("kind", Kind.QUALITATIVE)
    elif known and known.kind is Kind.COUNT:
        fields.setdefault("kind", Kind.COUNT)
    if "condition_parts" in fields:
        fields.setdefault("condition", ", ".join(fields["condition_parts"]))
    if (portion := _WITH_PORTION.fullmatch(fields.get("text", ""))) and answer_in(portion[1]):
        advice = _("No result could match “%(text)s”. Give “%(answer)s” as the answer, and /%(portion)s as the unit.")
        raise Refusal(advice % {"text": portion[0], "answer": portion[1], "portion": portion[2]})
    limit = _limit(fields)
    if faults := _contradictions(limit):
        raise Refusal(*faults)
    return limit


def limit_to_row(limit: Limit) -> dict[str, str]:
    """Every one of ``COLUMNS`` as text, empty where it is not set."""
    return {name: column.write(limit) for name, column in COLUMNS.items()}


def limit_from_stored(row: Mapping[str, object]) -> Limit:
    """Read back what ``limit_to_row`` wrote. An empty cell stands for the engine's default."""
    return _limit({name: COLUMNS[name].load(text) for name, cell in row.items() if (text := as_text(cell))})


def _limit(fields: dict[str, Any]) -> Limit:
    for side in ("lower", "upper"):
        fields[side], fields[f"{side}_strict"] = fields.get(side, (None, False))
    return Limit(**fields)


def _by_medium(cells: dict[str, str], catalog: Catalog) -> Parameter | None:
    """NO2 is the gas where it is limited by the cubic metre, and the ion where by the litre."""
    if name_key(cells["parameter"]) != "no2":
        return None
    unit = name_key(cells.get("unit", ""))
    known = catalog.get("nitrogen-dioxide" if re.search("/n?m3|pp[mb]v", unit) else "nitrite" if "/l" in unit else "")
    if known:
        cells.setdefault("name", cells["parameter"])
    return known


def _is_answer(text: str) -> bool:
    try:
        return any(map(str.isalpha, text)) and bool((limit := parse_limit(upper=text)) and limit.text)
    except Refusal:
        return False


def _read_cells(cells: dict[str, str], notation: Notation) -> dict[str, Any]:
    fields, faults = {}, []
    for column, text in cells.items():
        try:
            fields[column] = COLUMNS[column].parse(text, notation)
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
