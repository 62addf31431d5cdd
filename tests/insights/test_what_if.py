import math
import re
from html import unescape
from statistics import NormalDist, fmean, variance

import pytest
from django.urls import reverse

from conformity import engine
from conformity.catalog.models import DecisionRule
from conformity.contracts import services as contracts
from conformity.insights import tasks
from conformity.insights.what_if.study import Series
from conformity.jobs.runner import run_due
from conformity.refusal import NotAllowed, Refusal
from conformity.trail.selectors import head
from tests.fixtures.contracts import make_agreement, make_client, make_line

RESULTS = [5.0, 8.0, 9.2, 10.5, 12.5]


def beyond(result):
    return 1 - NormalDist(result, 0.075 * result).cdf(10)


def tallies(job):
    return {DecisionRule.objects.get(pk=each["rule"]).text: each for each in job.result["study"]["rules"]}


@pytest.fixture
def draft(agreement, manager):
    return contracts.new_version(agreement, by=manager, reason="Renewal")


def test_past_results_are_counted_under_each_rule_and_no_record_changes(history, agreement, auditor):
    before = head().hash
    found = tallies(tasks.start_study(agreement, by=auditor))
    assert found["simple"]["verdicts"] == {"pass": 4, "fail": 2}
    assert found["guarded-acceptance"]["verdicts"] == {"pass": 3, "fail": 3}
    assert found["guarded-rejection"]["verdicts"] == {"pass": 5, "fail": 1}
    assert found["non-binary"]["verdicts"] == {"pass": 3, "conditional-pass": 1, "conditional-fail": 1, "fail": 1}
    assert found["simple"]["wrongly_accepted"] == pytest.approx(sum(map(beyond, RESULTS[:3])))
    assert found["guarded-acceptance"]["wrongly_rejected"] == pytest.approx(sum(1 - beyond(y) for y in RESULTS[2:]))
    assert (found["simple"]["is_allowed"], found["guarded-rejection"]["is_allowed"]) == (True, False)
    assert head().hash == before


def test_the_process_is_estimated_without_the_measurements_variance(history, agreement, manager):
    (process,) = tasks.start_study(agreement, by=manager).result["study"]["processes"]
    true = NormalDist(fmean(RESULTS), math.sqrt(variance(RESULTS) - fmean((0.075 * y) ** 2 for y in RESULTS)))
    false_accept = sum(true.pdf(x) * (1 - beyond(x)) * 0.001 for x in (10.0005 + i / 1000 for i in range(10_000)))
    risks = {pk: accept for pk, accept, _reject in process["risks"]}
    assert (process["count"], process["left_out"]) == (5, 1)
    assert risks[DecisionRule.objects.get(text="simple").pk] == pytest.approx(false_accept, rel=1e-4)


def test_counts_are_estimated_on_the_log_scale():
    series, uncertainty = Series(), engine.parse_uncertainty("1.2 log10")
    for text in ("10", "100", "1000"):
        measured = engine.Measurement("", engine.parse_value(text), uncertainty=uncertainty)
        series.add(engine.judge(measured, engine.parse_limit(upper="500")))
    process = series.process("normal")
    assert (process.meanlog, process.sdlog) == pytest.approx((2 * math.log(10), 0.8 * math.log(10)))


def test_a_process_at_the_limit_shows_rss_above_two_per_cent(client, measure, agreement, manager):
    measure("8.5", "9.5", "10.0", "10.5", "11.5")
    client.force_login(manager)
    assert "above the 2 per cent" in client.get(tasks.start_study(agreement, by=manager).link).text


def test_results_with_no_statement_count_and_other_clients_do_not(history, measure, drinking_water, manager, analyst):
    newcomer = make_client(manager, "NEW")
    measure("11", order=contracts.register_order(newcomer, by=analyst, statement_requested=False), point=None)
    first = make_agreement(newcomer, drinking_water, by=manager, in_force=False)
    assert tallies(tasks.start_study(first, by=manager))["simple"]["verdicts"] == {"fail": 1}


def test_a_long_history_runs_as_a_job_with_progress(client, history, agreement, manager, monkeypatch):
    monkeypatch.setattr(tasks, "MOST_AT_ONCE", 3)
    monkeypatch.setattr(tasks, "CHUNK", 4)
    job = tasks.start_study(agreement, by=manager)
    client.force_login(manager)
    assert "<progress" in client.get(job.link).text
    with pytest.raises(Refusal, match="nothing to attach"):
        tasks.attach_study(job, by=manager)
    run_due()
    job.refresh_from_db()
    assert (job.done, job.total, tallies(job)["simple"]["verdicts"]) == (6, 6, {"pass": 4, "fail": 2})


def test_the_agreements_page_leads_to_both_tools_and_back_with_the_analysis(client, history, draft, manager):
    type(draft).objects.filter(pk=draft.pk).update(language="sr-latn")
    client.force_login(manager)
    page = client.get(draft.get_absolute_url()).text
    explorer, what_if = (
        unescape(re.search(rf'href="({reverse(name)}\?[^"]+)"', page)[1])
        for name in ("insights:explorer", "insights:what-if")
    )
    assert client.get(explorer).context["scenario"].rule.kind == "non-binary"
    assert f'value="{draft.pk}" selected' in client.get(what_if).text
    study = client.post(what_if, {"agreement": draft.pk, "family": "lognormal"}, follow=True)
    assert "Results that this rests on: 5." in study.text
    assert client.post(reverse("insights:attach", args=[study.context["job"].pk])).url == draft.get_absolute_url()

    draft.refresh_from_db()
    assert draft.risk_analysis["rows"][0][1:] == ["3", "1", "1", "1", "0", "0,12", "0,27"]
    assert not any("odbijanje" in row[0] for row in draft.risk_analysis["rows"])
    assert "Šta bi koje pravilo odlučilo" in client.get(reverse("contracts:agreement", args=[draft.pk])).text


def test_only_the_manager_attaches_and_only_to_the_draft_as_it_was(history, draft, drinking_water, manager, analyst):
    job = tasks.start_study(draft, by=analyst)
    with pytest.raises(NotAllowed):
        tasks.attach_study(job, by=analyst)
    contracts.edit_draft(draft, [make_line(drinking_water, by=manager, parameters=["cadmium"])], by=manager)
    with pytest.raises(Refusal, match="have changed since"):
        tasks.attach_study(job, by=manager)
    contracts.edit_draft(draft, [make_line(drinking_water, by=manager, rule="simple")], by=manager)
    contracts.send_agreement(draft, by=manager)
    with pytest.raises(Refusal, match="sent"):
        tasks.attach_study(job, by=manager)
