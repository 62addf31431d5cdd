"""One sample's part of a report: what it is, its results and its statement."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from conformity import statements
from conformity.documents import Json, joined
from conformity.library import phrase
from conformity.reports.content.measurements import emission_checks, single_measurements
from conformity.reports.content.results import remarks, result_row, symbols, verdict_of
from conformity.reports.content.sources import Sources
from conformity.samples.selectors import LoadedSample, deviations_of, statement_of


def describe_sample(loaded: LoadedSample, sources: Sources) -> Json:
    revision, lines = loaded.revision, sources.lines[loaded]
    statement = statement_of(loaded, sources.language, sources.terms_of(loaded))
    rows = [result_row(line, loaded, sources) for line in lines]
    # A statement names the deviations itself.
    deviations = [] if statement else deviations_of(loaded)
    item = revision.description or sources.say(revision.get_subject_display())
    return {
        "number": loaded.sample.number,
        "item": joined(item, revision.point.name if revision.point else revision.label),
        "facts": _facts(loaded, sources),
        "results": rows,
        "symbols": symbols(lines, rows, sources),
        "measurements": single_measurements(lines, sources),
        "emissions": emission_checks(lines, sources),
        "remarks": [*remarks(lines, sources), *deviations, *_sampling_notes(loaded, sources)],
        "statement": [vars(paragraph) for paragraph in statement.paragraphs] if statement else [],
        **verdict_of(statement.verdict if statement else "", sources),
    }


def _facts(loaded: LoadedSample, sources: Sources) -> list[Json]:
    revision, terms, say = loaded.revision, sources.terms_of(loaded), sources.say
    sampler = say(_("the laboratory")) if revision.sampled_by_laboratory else ""
    return sources.facts(
        description=(_("Item tested"), revision.description),
        subject=(_("Kind of sample"), say(revision.get_subject_display())),
        point=(_("Sampling point"), revision.point.name if revision.point else ""),
        label=(_("Client's identification"), revision.label),
        sampled=(_("Date of sampling"), _sampled(loaded, sources)),
        sampler=(_("Sampled by"), joined(sampler, revision.sampled_by) or say(_("the client or a third party"))),
        sampling_method=(_("Sampling method"), revision.sampling_method),
        received=(_("Date of receipt"), sources.time(revision.received_at)),
        receipt=(
            _("Condition on receipt"),
            joined(say(revision.get_receipt_display()), revision.receipt_note, by=": "),
        ),
        tested=(_("Dates of testing"), _tested(loaded, sources)),
        conditions=(_("Conditions"), joined(*map(phrase, revision.conditions))),
        reference=(_("Reference conditions"), terms.line.specification.reference_conditions if terms else ""),
    )


def _sampled(loaded: LoadedSample, sources: Sources) -> str:
    revision = loaded.revision
    if not revision.sampling_date_known:
        return sources.say(_("not known"))
    return sources.time(revision.sampled_at) if revision.sampled_at else statements.format_date(revision.sampled_on)


def _tested(loaded: LoadedSample, sources: Sources) -> str:
    moments = sorted(filter(None, [loaded.testing_began_at, loaded.testing_ended_at]))
    return " – ".join(dict.fromkeys(map(sources.day, moments)))


def _sampling_notes(loaded: LoadedSample, sources: Sources) -> Iterator[str]:
    """ISO/IEC 17025, 7.8.2.2."""
    if not loaded.revision.sampled_by_laboratory:
        yield sources.say(
            _(
                "The laboratory did not take this sample, so the results apply to the sample as received. "
                "Its description and the details of sampling are the client's, and may affect the validity of the "
                "results."
            )
        )
