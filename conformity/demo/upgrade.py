"""Two noise surveys as the first engine judged them, which the search for statements to reconsider then finds."""

import json
from dataclasses import replace

from conformity import engine
from conformity.audits import reconsidering
from conformity.clients.models import Client
from conformity.contracts.services import register_order
from conformity.demo.calendar import Calendar
from conformity.demo.laboratory import Staff
from conformity.demo.methods import NOISE
from conformity.engine.forms import FORMS
from conformity.engine.judging import judge_on
from conformity.reports import services as reports
from conformity.samples import actions
from conformity.samples import services as samples
from conformity.samples.models import Evaluation
from conformity.samples.services.lookups import Lookups
from conformity.samples.services.results import preview_results
from conformity.samples.services.saving import save_samples

LEVEL = "noise-level-outdoor"


def plan_upgrade(staff: Staff, client: Client, calendar: Calendar) -> None:
    ids: list[int] = []
    calendar.plan(130, 9, lambda: ids.append(_survey(staff, client, "Dvorište škole (izmišljeno)", "39.6")))
    calendar.plan(75, 9, lambda: ids.append(_survey(staff, client, "Terasa kafića (izmišljeno)", "49.3")))
    calendar.plan(4, 7, lambda: reconsidering.record(list(reconsidering.search(ids))))
    reason = "The client was told in writing that the level conforms, and needs no new report."
    found = reconsidering.open_reconsiderations()
    calendar.plan(3, 10, lambda: reconsidering.sign_off(found[0], by=staff.manager, reason=reason))


def _survey(staff: Staff, client: Client, place: str, level: str) -> int:
    """The sample is registered for the day, and its one result is for the night."""
    by, lookups, day = staff.analyst, Lookups(staff.analyst), ["zone 3, day and evening"]
    given = samples.Particulars(subject=NOISE, description=place, requested=[LEVEL], conditions=day)
    (sample,) = samples.register_samples(register_order(client, by=by, statement_requested=True), [given], by=by)
    entry = samples.ResultInput(sample, LEVEL, level).changed(conditions=["zone 3, night"])
    loaded = preview_results([entry], lookups)[0].loaded
    assert loaded is not None and loaded.verdict is not None
    _put_as_engine_1(loaded.evaluations[0])
    loaded.verdict.verdict = engine.Verdict.INCOMPLETE.value
    save_samples([loaded], lookups, actions.ENTERED)
    samples.submit_results([sample], by=by)
    samples.review_results([sample], by=staff.reviewer)
    draft = reports.Draft([sample])
    reports.authorise_and_issue(draft, by=staff.reviewer, digest=reports.preview(draft).digest)
    return sample.pk


def _put_as_engine_1(unsaved: Evaluation) -> None:
    """It could not choose between the two limits."""
    today, reason, dump = unsaved.judgement, engine.Reason.AMBIGUOUS_LIMIT, FORMS[1].dump
    then = judge_on(replace(today.requirement, limit=None, obstacle=reason), today.measurements)
    inputs = {"engine": "1", "basis": dump(then.requirement), "measurements": list(map(dump, then.measurements))}
    unsaved.judgement, unsaved.inputs, unsaved.outputs = then, json.dumps(inputs), json.dumps(dump(then))
    unsaved.verdict, unsaved.reason, unsaved.engine_version = then.verdict.value, reason.value, "1"
    unsaved.limit = unsaved.case = None
