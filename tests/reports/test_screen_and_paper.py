"""What was typed comes out alike on the pages and on the report."""

import datetime as dt

import pytest
from django.urls import reverse

from conformity.catalog import services as catalog
from conformity.contracts import services as contracts
from conformity.samples.models import Sample
from conformity.trail import clock
from conformity.trail.files import read_file
from tests.fixtures.catalog import make_method, make_specification
from tests.fixtures.contracts import bring_into_force, make_agreement, make_line
from tests.fixtures.reports import make_report, text_of
from tests.fixtures.samples import enter, have_reviewed, make_sample


def lead(upper, **fields):
    return {"parameter": "lead", "upper": upper, "unit": "mg/l"} | fields


@pytest.fixture
def under(customer, procedure, manager, analyst, client):
    """Gives an order under these limits, with the analyst signed in."""

    def build(*limits):
        make_method(manager, [{"parameter": "lead", "unit": "mg/l"}], analysts=[analyst])
        agreement = make_agreement(customer, make_specification(manager, limits), by=manager, rule="simple")
        client.force_login(analyst)
        return contracts.register_order(customer, by=analyst, statement_requested=True, agreement=agreement)

    return build


def on_screen(client, sample):
    return client.get(sample.get_absolute_url()).text.replace("\xa0", " ").replace("&lt;", "<")


@pytest.mark.parametrize(
    ("text", "uncertainty", "shown"),
    [("0.038", "", "0.038"), ("0.130", "0.0264", "0.130 ± 0.026"), ("<0.00003", "", "<0.00003")],
)
def test_no_digit_is_lost_by_opening_saving_or_printing(text, uncertainty, shown, under, client, analyst, reviewer):
    sample = make_sample(under(lead("0.035")), by=analyst, requested=["lead"])
    enter(sample, {"lead": text}, by=analyst, uncertainty=uncertainty)
    address = reverse("samples:result", args=[sample.pk, "lead", 1])
    for _twice in range(2):
        opened = {field.name: field.value() for field in client.get(address).context["form"] if field.value()}
        assert client.post(address, opened | {"reason": "Looked at it"}).status_code == 302
    assert list(sample.results.values_list("value", "uncertainty")) == [(text, uncertainty)]
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    for seen in (on_screen(client, sample), text_of(make_report([sample], by=reviewer))):
        assert shown in seen and "≤ 0.035" in seen


def test_a_changed_limit_leaves_the_report_and_each_open_sample_names_its_version(
    under, client, manager, analyst, reviewer
):
    order = under(lead("10"))
    reported, begun = (make_sample(order, by=analyst, requested=["lead"]) for _ in range(2))
    for sample in (reported, begun):
        enter(sample, {"lead": "7"}, by=analyst)
    have_reviewed([reported], analyst=analyst, reviewer=reviewer)
    report = make_report([reported], by=reviewer)
    issued = read_file(report.pdf)

    stricter = catalog.new_version(order.agreement.lines.get().specification, by=manager)
    catalog.save_specification(stricter, [lead("5")], by=manager)
    catalog.put_specification_in_force(stricter, by=manager)
    draft = contracts.new_version(order.agreement, by=manager, reason="The act changed")
    contracts.edit_draft(draft, [make_line(stricter, by=manager, rule="simple")], by=manager)
    bring_into_force(draft, by=manager)
    later = make_sample(
        contracts.register_order(order.client, by=analyst, statement_requested=True), by=analyst, requested=["lead"]
    )
    enter(later, {"lead": "7"}, by=analyst)

    assert client.get(reverse("reports:pdf", args=[report.pk])).getvalue() == issued
    assert "≤ 10 ● Conforms" in text_of(issued)
    for sample, version, verdict in ((begun, "v1", "pass"), (later, "v2", "fail")):
        sample.refresh_from_db()
        assert f"TEST-SPEC, {version}" in on_screen(client, sample) and sample.verdict == verdict


@pytest.fixture
def tomorrow():
    """The procedure took effect on Belgrade's today, which may not have begun further west."""
    with clock.stopped_at(clock.now() + dt.timedelta(days=1)):
        yield


@pytest.mark.usefixtures("tomorrow")
def test_a_sample_of_new_years_eve_stays_in_december_west_of_greenwich(under, laboratory, client, analyst, reviewer):
    laboratory.time_zone = "America/New_York"
    laboratory.save()
    order = under(lead("10", valid_to="2025-12-31"), lead("5", valid_from="2026-01-01"))
    typed = {"received_at": "2025-12-31T23:30", "receipt": "fit", "count": "1", "subject": "drinking-water"}
    client.post(f"{reverse('samples:register')}?order={order.pk}", typed | {"requested": ["lead"]})
    sample = Sample.objects.get()
    assert sample.revision.received_at == dt.datetime(2026, 1, 1, 4, 30, tzinfo=dt.UTC)
    enter(sample, {"lead": "7"}, by=analyst)
    have_reviewed([sample], analyst=analyst, reviewer=reviewer)
    for period, found in (({"until": "2025-12-31"}, [sample]), ({"since": "2026-01-01"}, [])):
        assert client.get(reverse("samples:list"), period).context["page"].rows == found
    printed = text_of(make_report([sample], by=reviewer))
    assert "Date of receipt 2025-12-31 23:30" in printed and "≤ 10 ● Conforms" in printed
