"""A report as it would be issued now. Nothing is written."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from conformity import statements
from conformity.catalog.selectors import procedure_address
from conformity.documents import Json, joined
from conformity.engine import Reason
from conformity.reports import selectors, signing, typesetting
from conformity.reports.content.body import compose
from conformity.reports.content.measurements import is_under_decree
from conformity.reports.content.results import method_of
from conformity.reports.content.sources import Sources
from conformity.reports.draft import Draft
from conformity.reports.models import Certificate, Report
from conformity.samples.models import Origin, Result
from conformity.samples.selectors import LoadedSample

MOST_CHARACTERS_NAMED = 10


@dataclass(frozen=True)
class Preview:
    sources: Sources
    content: Json
    obstacles: list[str]
    warnings: list[str]

    @property
    def digest(self) -> str:
        """A hash of the content and its records, so a correction changes it even if the printed figures stay."""
        text = json.dumps([self.content, self.sources.cited_records()], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def pdf(self) -> bytes:
        return typesetting.to_pdf("report", self.content | {"issue": None}, self.sources.laboratory)

    def pages(self) -> list[bytes]:
        return typesetting.to_pages("report", self.content | {"issue": None}, self.sources.laboratory)


def preview(draft: Draft) -> Preview:
    sources = Sources(draft)
    content = compose(sources)
    return Preview(sources, content, _obstacles(sources), _warnings(sources, content))


def _obstacles(sources: Sources) -> list[str]:
    """What stands in the way of the report, in the user's language."""
    found = [*_of_parties(sources), *_of_earlier_reports(sources), *signing.faults_of(Certificate.in_use())]
    for loaded in sources.loaded_samples:
        found += [_about(loaded, fault) for fault in (*_of_results(loaded, sources), *_of_particulars(loaded))]
    return found


def _warnings(sources: Sources, content: Json) -> list[str]:
    """What its signatory should know first."""
    found = [_about(loaded, doubt) for loaded in sources.loaded_samples for doubt in _doubts(loaded, sources)]
    if content["amendment"] and not content["amendment"]["changes"]:
        found.append(_("Nothing differs from the original report. Correct the records first, or issue it as it is."))
    sentence = _("No font has the character %(character)s in “%(text)s”. It will be printed as %(stand_in)s.")
    for character, text in list(typesetting.unprintable(content).items())[:MOST_CHARACTERS_NAMED]:
        at = text.index(character)
        around = text[max(at - 30, 0) : at + 30]
        found.append(sentence % {"character": character, "text": around, "stand_in": typesetting.stand_in(character)})
    return found


def _about(loaded: LoadedSample, text: str) -> str:
    return _("Sample %(sample)s: %(text)s") % {"sample": loaded.sample.number, "text": text}


def _named(results: Iterable[Result]) -> dict[str, str]:
    return {"parameters": joined(*dict.fromkeys(result.parameter.name for result in results))}


def _of_parties(sources: Sources) -> Iterator[str]:
    laboratory, client = sources.laboratory, sources.order.client
    if not laboratory.address.strip():
        yield _("The laboratory's address is missing. The administrator enters it under Laboratory.")
    if sources.has_accredited_results and not laboratory.accreditation_number:
        yield _("The laboratory's accreditation number is missing. The administrator enters it under Laboratory.")
    if any(loaded.judgement for loaded in sources.loaded_samples) and not procedure_address():
        yield _(
            "A statement of conformity must say where the decision-rule procedure is published. "
            "The administrator enters that address under Laboratory."
        )
    if not joined(client.address, client.email):
        yield _("%(client)s has neither an address nor an e-mail. The quality manager enters one.") % {"client": client}


def _of_earlier_reports(sources: Sources) -> Iterator[str]:
    original = sources.draft.amends
    if original and not sources.draft.reason.strip():
        yield _("Give the reason for the amendment.")
    if original and (later := Report.objects.filter(amends=original).first()):
        sentence = _("Report %(report)s was already replaced by %(later)s. Amend that one.")
        yield sentence % {"report": original, "later": later}
    reported = selectors.current_items().filter(sample__in=sources.samples).exclude(report=original)
    for sample, report in reported.values_list("sample__number", "report__number"):
        sentence = _("Sample %(sample)s is already on report %(report)s. Amend or withdraw that report.")
        yield sentence % {"sample": sample, "report": report}


def _of_results(loaded: LoadedSample, sources: Sources) -> Iterator[str]:
    if not loaded.results and not loaded.is_rejected:
        yield _("It has no results yet. An analyst enters them.")
    yield from _of_review(loaded)
    if loaded.results and sources.order.statement_requested and not loaded.is_rejected and not sources.terms_of(loaded):
        yield _("A statement was requested, but no agreement covers the sample. The quality manager applies one.")
    if unnamed := [each for each in loaded.results if each.origin != Origin.CLIENT and not method_of(each)]:
        yield _("No method is named for: %(parameters)s. An analyst corrects these results.") % _named(unnamed)
    emissions = [result for line in sources.lines[loaded] if is_under_decree(line) for result in line.results]
    if untimed := [result for result in emissions if result.measured_at is None]:
        yield _(
            "A report on emissions gives the time of each measurement, which is missing for: %(parameters)s. "
            "An analyst corrects these results."
        ) % _named(untimed)


def _of_review(loaded: LoadedSample) -> Iterator[str]:
    """Neither a rejected sample's results nor an awaited one can be submitted, so each has its own remedy."""
    if loaded.is_rejected and loaded.unreviewed:
        yield _(
            "It is rejected, but has results that are not reviewed. An analyst changes its state on receipt, "
            "retracts them, has that reviewed, and rejects it again."
        )
        return
    if awaited := [each for each in loaded.unreviewed if each.is_awaited]:
        yield _("A repeated test is awaited for: %(parameters)s. An analyst enters or retracts it.") % _named(awaited)
    if entered := [each for each in loaded.unreviewed if not each.is_awaited]:
        yield _("These results are not reviewed: %(parameters)s. Have them submitted and reviewed.") % _named(entered)


def _of_particulars(loaded: LoadedSample) -> Iterator[str]:
    revision = loaded.revision
    # Any other subject, such as drinking water, says by itself what was tested.
    if revision.subject == "other" and not (revision.description or revision.point):
        yield _("It has neither a description nor a sampling point. An analyst adds one.")
    if revision.sampled_by_laboratory and not (revision.sampling_method and revision.sampling_date_known):
        yield _("The laboratory took it, so the date and method of sampling are needed. An analyst adds them.")


def _doubts(loaded: LoadedSample, sources: Sources) -> Iterator[str]:
    if sources.is_judged_otherwise_today(loaded):
        yield _("An older version judged it, and this one judges it otherwise. Have it evaluated again first.")
    if loaded.results and (missing := loaded.missing):
        names = joined(*(each.name for each in loaded.parameters.values() if each.slug in missing))
        yield _("Requested results are missing: %(parameters)s. The report will show that.") % {"parameters": names}
    unjudged: dict[Reason, list[str]] = {}
    for line in sources.lines[loaded]:
        if line.judgement and (reason := line.judgement.reason) and reason not in (Reason.NO_LIMIT, Reason.NO_RESULT):
            unjudged.setdefault(reason, []).append(line.parameter.name)
    for reason, own in unjudged.items():
        sentence = _("No verdict for: %(parameters)s (%(reason)s). The report will show that.")
        yield sentence % {"parameters": joined(*dict.fromkeys(own)), "reason": statements.reason_label(reason)}
    terms = sources.terms_of(loaded)
    if terms and not terms.line.specification.reference_conditions and any(map(is_under_decree, sources.lines[loaded])):
        yield _("Its specification states no reference conditions, so the report cannot give them.")
