"""The agreed limits as a table for the client, with what the rule makes of each at today's uncertainty."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.catalog.limit_texts import labelled_cells, sum_text
from conformity.contracts.terms import Terms
from conformity.contracts.trials import Trial, trials
from conformity.documents import Json
from conformity.library import phrase
from conformity.statements.numbers import with_unit


def limit_table(terms: Terms) -> Json:
    """Columns that would be empty are left out."""
    columns = [_("Parameter"), _("Limit"), _("Remarks"), _("Uncertainty at the limit"), _("Conforming results")]
    rows = [
        [
            terms.name_of(limit.parameter),
            statements.format_limit(limit),
            "; ".join(filter(None, _remarks(terms, limit))),
            *_expectation([] if limit.binding is engine.Binding.ACTION else tried),
        ]
        for limit, tried in trials(terms)
    ]
    used = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    guidance = _(
        "Uncertainties and conforming results follow from the laboratory's present methods, and are for guidance. "
        "Each result is judged with its own uncertainty."
    )
    return {
        "heading": _("Limits"),
        "columns": [columns[index] for index in used],
        "rows": [[row[index] for index in used] for row in rows],
        "note": guidance if any(row[-2] for row in rows) else "",
    }


def _remarks(terms: Terms, limit: engine.Limit) -> Iterator[str]:
    yield phrase(limit.condition)
    yield phrase(limit.tier)
    if limit.valid_from and limit.valid_from > terms.agreement.valid_from:
        yield _("from %(day)s") % {"day": statements.format_date(limit.valid_from)}
    if limit.valid_to:
        yield _("until %(day)s") % {"day": statements.format_date(limit.valid_to)}
    if limit.binding is engine.Binding.INDICATOR:
        yield _("indicator value")
    if limit.binding is engine.Binding.ACTION and not limit.tier:
        yield _("action value")
    yield sum_text(limit, terms.catalog)
    if limit.reference_oxygen is not None:
        yield f"{statements.format_number(limit.reference_oxygen)}\u00a0% O₂"
    yield from labelled_cells(limit)
    if limit.parameter in terms.rules:
        yield statements.rule_name(terms.rules[limit.parameter])


def _expectation(tried: list[Trial]) -> tuple[str, str]:
    judgement = next(iter(tried[0].at_limits), None) if tried else None
    if judgement is None or judgement.uncertainty is None or judgement.reason:
        return "", ""
    printed = statements.printed(judgement)
    uncertainty = with_unit(f"± {printed.uncertainty}", "" if judgement.is_logarithmic else printed.unit)
    if engine.Flag.GUARD_BANDS_OVERLAP in judgement.flags:
        return uncertainty, _("none: the guard bands overlap")
    return uncertainty, with_unit(printed.acceptance or printed.limit, printed.unit)
