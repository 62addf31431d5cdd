import pytest
from django.contrib import admin
from django.contrib.admin.models import LogEntry
from django.urls import reverse

from conformity.accounts.models import Counter, NumberSeries
from conformity.accounts.numbering import Kind, series_of
from conformity.pages.admin import RecordAdmin
from conformity.pages.admin.records import RecordInline
from tests.fixtures.access import last_entry

pytestmark = pytest.mark.urls("tests.pages.example_site")
ROW = {
    "counters-TOTAL_FORMS": 1,
    "counters-INITIAL_FORMS": 0,
    "counters-0-year": 1987,
    "counters-0-taken": 0,
    "counters-0-start": 1,
}


@pytest.fixture
def url(laboratory):
    series = series_of(Kind.SAMPLE)
    return lambda name: reverse(f"admin:accounts_numberseries_{name}", args=[series.pk])


def test_every_admin_page_and_inline_of_the_product_follows_the_table():
    for page in admin.site._registry.values():
        assert isinstance(page, RecordAdmin)
        assert all(issubclass(inline, RecordInline) for inline in page.inlines)


def test_a_save_is_one_entry_in_the_trail_and_in_no_other_log(client, manager, url):
    client.force_login(manager)
    before = last_entry().number
    client.post(url("change"), {"pattern": "new", **ROW})
    assert (last_entry().number, last_entry().actor, Counter.objects.get().year) == (before + 1, "manager", 1987)
    assert not LogEntry.objects.exists()
    assert "<ins>new</ins>" in client.get(url("history")).text


def test_a_refusal_after_writing_saves_nothing_and_keeps_what_was_typed(client, manager, url):
    client.force_login(manager)
    before = last_entry()
    page = client.post(url("change"), {"pattern": "refused", **ROW}).text
    for text in ["First cause.", "Second &lt;b&gt;cause", 'value="refused"', 'value="1987"']:
        assert text in page
    assert (NumberSeries.objects.get().pattern, Counter.objects.count(), last_entry()) == ("{year}-{n:04}", 0, before)


def test_only_a_draft_can_be_edited_or_deleted(client, manager, url):
    client.force_login(manager)
    NumberSeries.objects.update(restarts_yearly=False)
    assert client.post(url("change"), {"pattern": "new", **ROW}).status_code == 403
    assert client.post(url("delete"), {"post": "yes"}).status_code == 403
    NumberSeries.objects.update(restarts_yearly=True)
    client.post(url("delete"), {"post": "yes"})
    assert not NumberSeries.objects.exists()
    assert last_entry().action == "record.removed"


def test_an_auditor_only_reads_and_an_administrator_not_even_that(client, auditor, administrator, url):
    for user, reading in [(auditor, 200), (administrator, 403)]:
        client.force_login(user)
        assert client.get(url("change")).status_code == reading
        assert client.post(url("change"), {"pattern": "new", **ROW}).status_code == 403


def test_a_step_is_offered_only_to_its_role_and_only_while_possible(client, manager, reviewer, url):
    client.force_login(manager)
    assert url("freeze") not in client.get(url("change")).text
    assert client.post(url("freeze"), {"reason": "good"}).status_code == 403
    client.force_login(reviewer)
    assert ">Freeze</button>" in client.get(url("change")).text
    assert "Done: Freeze." in client.post(url("freeze"), {"reason": "good"}, follow=True).text
    again = client.post(url("freeze"), {"reason": "good"}, follow=True).text
    assert "is not possible now" in again
    assert url("freeze") not in again


def test_a_step_changes_nothing_when_opened_or_refused(client, reviewer, url):
    client.force_login(reviewer)
    client.get(url("freeze"), {"reason": "good"})
    page = client.post(url("freeze"), {"reason": "poor"}).text
    assert "<h1>Freeze</h1>" in page
    assert "Give a better reason." in page
    assert "poor</textarea>" in page
    assert NumberSeries.objects.get().restarts_yearly


def test_an_old_form_does_not_quietly_undo_a_colleagues_change(client, manager, url):
    client.force_login(manager)
    seen = client.get(url("change")).context["content_seen"]
    NumberSeries.objects.update(pattern="theirs")
    warned = client.post(url("change"), {"pattern": "mine", "_content_seen": seen, **ROW})
    assert "Someone changed this record" in warned.text
    assert NumberSeries.objects.get().pattern == "theirs"
    client.post(url("change"), {"pattern": "mine", "_content_seen": warned.context["content_seen"], **ROW})
    assert NumberSeries.objects.get().pattern == "mine"
