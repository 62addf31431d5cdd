"""The records that a report is written from, read once."""

import datetime as dt
import re

from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.accounts.models import Laboratory
from conformity.catalog.selectors import procedure_in_force, wording_of
from conformity.contracts.terms import Terms
from conformity.documents import Json
from conformity.language import LANGUAGES
from conformity.refusal import Refusal
from conformity.reports.draft import MOST_SAMPLES, Draft
from conformity.samples.judging import Judge
from conformity.samples.lines import lines_of
from conformity.samples.selectors import LoadedSample, load_samples, terms_applied
from conformity.trail import clock

_ITEM = re.compile(r"%\((\w+)\)s")


class Sources:
    def __init__(self, draft: Draft) -> None:
        if not 0 < len(draft.samples) <= MOST_SAMPLES:
            raise Refusal(_("Choose from 1 to %(most)s samples for one report.") % {"most": MOST_SAMPLES})
        self.draft = draft
        self.loaded_samples = load_samples(sorted(draft.samples, key=lambda sample: sample.pk))
        self.samples = [loaded.sample for loaded in self.loaded_samples]
        self.order = self.samples[0].order
        orders = {sample.order_id for sample in self.samples} | ({draft.amends.order_id} if draft.amends else set())
        if len(orders) > 1:
            raise Refusal(_("A report covers samples of one order. Make a report for each order."))
        self.language = draft.amends.language if draft.amends else draft.language or self.order.client.language
        if self.language not in LANGUAGES:
            raise Refusal(_("Choose one of these languages: %(languages)s.") % {"languages": ", ".join(LANGUAGES)})
        self.laboratory = Laboratory.get()
        self.lines = {loaded: lines_of(loaded) for loaded in self.loaded_samples}
        self._terms = terms_applied(self.loaded_samples)
        self._judges: dict[Terms, Judge] = {}
        # The headings follow the same version of the procedure as the statements under them.
        self._wording = wording_of(self.order.agreement.procedure if self.order.agreement else procedure_in_force())

    @property
    def has_accredited_results(self) -> bool:
        return any(result.accredited for loaded in self.loaded_samples for result in loaded.results)

    def terms_of(self, loaded: LoadedSample) -> Terms | None:
        return self._terms.get(loaded.verdict.line_id or 0) if loaded.verdict else None

    def is_judged_otherwise_today(self, loaded: LoadedSample) -> bool:
        terms = self.terms_of(loaded)
        older = (each for each in loaded.evaluations if each.is_of_older_engine)
        if terms is None or not any(engine.corrections_since(each.stored.engine, [each.judgement]) for each in older):
            return False
        if terms not in self._judges:
            self._judges[terms] = Judge(terms, {each.slug: each for each in loaded.parameters.values()})
        verdict, evaluations = self._judges[terms].evaluate(loaded, clock.now())
        return (verdict.verdict, evaluations) != (loaded.sample.verdict, loaded.evaluations)

    def cited_records(self) -> list[Json]:
        """For each sample, the columns of its ``ReportedSample`` that name records."""
        return [
            {
                "sample_id": loaded.sample.pk,
                "revision_id": loaded.revision.pk,
                "verdict_id": loaded.verdict.pk if loaded.verdict else None,
                "evaluation_ids": [evaluation.pk for evaluation in loaded.evaluations],
                "result_ids": [result.pk for result in loaded.results],
                "last_result_id": max((result.pk for result in loaded.revisions), default=None),
            }
            for loaded in self.loaded_samples
        ]

    def say(self, template: object, **items: object) -> str:
        """In the laboratory's own terms. The items go in last, so that a name is never reworded."""
        pieces = enumerate(_ITEM.split(str(template)))
        return "".join(str(items[piece]) if at % 2 else statements.reword(piece, self._wording) for at, piece in pieces)

    def facts(self, **facts: tuple[object, str]) -> list[Json]:
        """Labelled texts. The keys are kept so that an amendment can say which one changed."""
        return [{"key": key, "label": self.say(label), "text": text} for key, (label, text) in facts.items() if text]

    def day(self, moment: dt.datetime) -> str:
        return statements.format_date(moment.astimezone(self.laboratory.zone).date())

    def time(self, moment: dt.datetime) -> str:
        return f"{self.day(moment)} {moment.astimezone(self.laboratory.zone):%H:%M}"
