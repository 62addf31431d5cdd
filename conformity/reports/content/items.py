"""One sample's part of a report: what it is, its results and its statement."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from conformity import statements
from conformity.library import phrase
from conformity.reports.content.measurements import emission_checks, single_measurements
from conformity.reports.content.results import remarks, result_row, symbols, verdict_of
from conformity.reports.content.sources import Data, Sources, joined
from conformity.samples.selectors import Dossier, deviations_of, statement_of


def describe_sample(dossier: Dossier, sources: Sources) -> Data:
    revision, lines = dossier.revision, sources.lines[dossier]
    statement = statement_of(dossier, sources.language, sources.terms_of(dossier))
    rows = [result_row(line, dossier, sources) for line in lines]
    # A statement names the deviations itself.
    deviations = [] if statement else deviations_of(dossier)
    item = revision.description or sources.say(revision.get_subject_display())
    return {
        "number": dossier.sample.number,
        "item": joined(item, revision.point.name if revision.point else revision.label),
        "facts": _facts(dossier, sources),
        "results": rows,
        "symbols": symbols(lines, rows, sources),
        "measurements": single_measurements(lines, sources),
        "emissions": emission_checks(lines, sources),
        "remarks": [*remarks(lines, sources), *deviations, *_sampling_notes(dossier, sources)],
        "statement": [vars(paragraph) for paragraph in statement.paragraphs] if statement else [],
        **verdict_of(statement.verdict if statement else "", sources),
    }


def _facts(dossier: Dossier, sources: Sources) -> list[Data]:
    revision, terms, say = dossier.revision, sources.terms_of(dossier), sources.say
    sampler = say(_("the laboratory")) if revision.sampled_by_laboratory else ""
    return sources.facts(
        description=(_("Item tested"), revision.description),
        subject=(_("Kind of sample"), say(revision.get_subject_display())),
        point=(_("Sampling point"), revision.point.name if revision.point else ""),
        label=(_("Client's identification"), revision.label),
        sampled=(_("Date of sampling"), _sampled(dossier, sources)),
        sampler=(_("Sampled by"), joined(sampler, revision.sampled_by) or say(_("the client or a third party"))),
        sampling_method=(_("Sampling method"), revision.sampling_method),
        received=(_("Date of receipt"), sources.time(revision.received_at)),
        receipt=(
            _("Condition on receipt"),
            joined(say(revision.get_receipt_display()), revision.receipt_note, by=": "),
        ),
        tested=(_("Dates of testing"), _tested(dossier, sources)),
        conditions=(_("Conditions"), joined(*map(phrase, revision.conditions))),
        reference=(_("Reference conditions"), terms.line.specification.reference_conditions if terms else ""),
    )


def _sampled(dossier: Dossier, sources: Sources) -> str:
    revision = dossier.revision
    if not revision.sampling_date_known:
        return sources.say(_("not known"))
    return sources.time(revision.sampled_at) if revision.sampled_at else statements.format_date(revision.sampled_on)


def _tested(dossier: Dossier, sources: Sources) -> str:
    moments = sorted(filter(None, [dossier.testing_began_at, dossier.testing_ended_at]))
    return " – ".join(dict.fromkeys(map(sources.day, moments)))


def _sampling_notes(dossier: Dossier, sources: Sources) -> Iterator[str]:
    """ISO/IEC 17025, 7.8.2.2."""
    if not dossier.revision.sampled_by_laboratory:
        yield sources.say(
            _(
                "The laboratory did not take this sample, so the results apply to the sample as received. "
                "Its description and the details of sampling are the client's, and may affect the validity of the "
                "results."
            )
        )
