"""A limit in words, for the manager who checks it against the act."""

from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from conformity import engine, library
from conformity.library import cells
from conformity.library.columns import BINDINGS, CENSORED_MEMBERS, COLUMNS
from conformity.statements import format_date, format_limit, format_number

# The columns that pages put in their own words, or leave out. Any other is shown by its label.
_WORDED = {
    *("parameter", "name", "cas", "kind", "lower", "upper", "text", "unit", "condition", "condition_parts", "tier"),
    *("valid_from", "valid_to", "sum_of", "sum_of_class", "each_of_class", "censored_members", "reference_oxygen"),
    *("max_uncertainty_percent", "max_uncertainty", "binding", "reference", "remark"),
}


@dataclass(frozen=True)
class LimitText:
    parameter: str
    requirement: str
    unit: str
    scope: tuple[str, ...]
    notes: tuple[str, ...]
    reference: str
    remark: str
    pk: int | None = None


def describe(limit: engine.Limit, catalog: engine.Catalog, pk: int | None = None) -> LimitText:
    name = library.parameter_name(limit.parameter, catalog) or limit.parameter
    notes = tuple(_notes(limit, catalog))
    unit, reference = library.unit_text(limit.unit), library.reference_text(limit.reference)
    remark = library.remark_text(limit.remark)
    return LimitText(name, format_limit(limit, unit=False), unit, _scope(limit), notes, reference, remark, pk)


def sum_text(limit: engine.Limit, catalog: engine.Catalog) -> str:
    """Empty unless the limit is for a sum of named members."""
    return " + ".join(_term(term, catalog) for term in limit.sum_of)


def cell_text(column: cells.Column, limit: engine.Limit) -> str:
    """What the limit holds in one column, in the active language."""
    if not (text := column.write(limit)):
        return ""
    match column:
        case cells.Bound() | cells.Number():
            return format_number(text)
        case cells.Day():
            return format_date(column.load(text))
        case cells.Choice():
            return _(column.labels[text])
        case cells.Phrase():
            return library.phrase(text)
    return text


def labelled_cells(limit: engine.Limit) -> list[str]:
    """What the limit holds in the columns that have no wording of their own."""
    others = [column for name, column in COLUMNS.items() if name not in _WORDED]
    filled = [column for column in others if column.write(limit) != column.write(engine.Limit())]
    return [f"{_(column.label)}: {cell_text(column, limit)}" for column in filled]


def _scope(limit: engine.Limit) -> tuple[str, ...]:
    scope = [library.phrase(text) for text in (limit.condition, limit.tier) if text]
    for date, sentence in ((limit.valid_from, _("from %(date)s")), (limit.valid_to, _("until %(date)s"))):
        if date:
            scope.append(sentence % {"date": format_date(date)})
    return tuple(scope)


def _notes(limit: engine.Limit, catalog: engine.Catalog) -> list[str]:
    notes = [] if limit.binding is engine.Binding.LIMIT else [capfirst(_(BINDINGS[limit.binding]))]
    if limit.sum_of:
        notes.append(_("Sum: %(members)s") % {"members": sum_text(limit, catalog)})
    if limit.sum_of_class:
        notes.append(_("Sum of the class “%(name)s”") % {"name": library.phrase(limit.sum_of_class)})
    if limit.each_of_class:
        notes.append(_("For each member of the class “%(name)s”") % {"name": library.phrase(limit.each_of_class)})
    if limit.censored_members is not engine.CensoredMembers.ZERO:
        how = _(CENSORED_MEMBERS[limit.censored_members])
        notes.append(_("Members below the reporting limit count %(how)s") % {"how": how})
    notes += map(capfirst, labelled_cells(limit))
    figures = (
        (limit.reference_oxygen, "%", _("Reference oxygen: %(value)s")),
        (limit.max_uncertainty_percent, "%", _("U at most %(value)s of the limit")),
        (limit.max_uncertainty, library.unit_text(limit.unit), _("U at most %(value)s")),
    )
    return notes + [
        sentence % {"value": f"{format_number(value)} {unit}".strip()}
        for value, unit, sentence in figures
        if value is not None
    ]


def _term(term: engine.Term, catalog: engine.Catalog) -> str:
    weight = "" if term.weight == 1 else f"{format_number(term.weight)} × "
    divisor = "" if term.divisor == 1 else f" / {format_number(term.divisor)}"
    name = library.parameter_name(term.parameter, catalog) or term.parameter
    return weight + name + (f" [{term.unit}]" if term.unit else "") + divisor
