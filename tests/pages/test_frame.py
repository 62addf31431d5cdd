import datetime as dt

import pytest
from django import forms
from django.template import Context, Template
from django.test import Client
from django.utils import translation

from conformity.accounts.models import User
from conformity.engine import Measurement, judge, parse_limit, parse_uncertainty, parse_value
from conformity.pages.navigation import navigation
from conformity.pages.paging import page_of


def rendered(source, **context):
    return Template("{% load pages %}" + source).render(Context(context))


def test_a_polish_page_writes_a_date_as_the_report_does():
    with translation.override("pl"):
        assert rendered('{{ day|date:"SHORT_DATE_FORMAT" }}', day=dt.date(2026, 3, 4)) == "04.03.2026"


def links(rf, user, path="/"):
    request = rf.get(path)
    request.user = user
    return {str(link.label): link.is_current for _title, group in navigation(request) for link in group}


def test_navigation_follows_the_role_and_marks_where_one_is(rf, analyst, administrator):
    assert "Users" not in links(rf, analyst)
    shown = links(rf, administrator, "/admin/accounts/user/1/change/")
    assert "Samples" not in shown
    assert [label for label, is_current in shown.items() if is_current] == ["Users"]


def test_a_chosen_language_follows_the_user_to_another_browser(client, analyst):
    client.force_login(analyst)
    assert client.post("/language/", {"language": "sr-cyrl", "next": "/account/"}).url == "/account/"
    elsewhere = Client()
    elsewhere.force_login(analyst)
    assert "Ваш налог" in elsewhere.get("/account/").text


def test_a_stranger_can_choose_a_language(client, analyst):
    client.post("/language/", {"language": "pl"})
    assert "Nie pamiętasz hasła?" in client.get("/sign-in/").text


@pytest.mark.parametrize(
    ("asked", "rows", "has_next"),
    [("", [0, 1], True), ("2", [2, 3], False), ("3", [], False), ("0", [0, 1], True), ("x", [0, 1], True)],
)
def test_a_page_knows_whether_another_follows(rf, asked, rows, has_next):
    page = page_of(rf.get("/", {"page": asked}), range(4), size=2)
    assert (page.rows, page.has_next) == (rows, has_next)


def test_paging_takes_one_query_and_keeps_the_filters(rf, analyst, manager, django_assert_num_queries):
    request = rf.get("/", {"state": "open"})
    with django_assert_num_queries(1):
        page = page_of(request, User.objects.all(), size=1)
    assert 'href="?state=open&amp;page=2"' in rendered("{% pager page %}", page=page, request=request)


def test_a_verdict_is_shown_in_words():
    assert rendered("{% verdict 'fail' %}").lower() == '<span class="verdict fail">does not conform</span>'


def test_a_number_keeps_its_digits_in_the_languages_own_form():
    with translation.override("pl"):
        assert rendered("{{ value|number }}", value="<0.50") == "&lt;0,50"


def test_a_template_can_ask_the_table(analyst):
    assert rendered("{{ user|may:'enter_results' }} {{ user|may:'audit' }}", user=analyst) == "True False"


def test_an_english_date_is_never_shown_or_read_month_first():
    assert rendered("{{ day }}", day=dt.date(2026, 4, 3)) == "3 Apr 2026"
    with pytest.raises(forms.ValidationError):
        forms.DateField().clean("03/04/2026")


def test_the_picture_goes_into_the_page_as_a_drawing():
    lead = Measurement("lead", parse_value("9.2"), "µg/L", parse_uncertainty("1.4"))
    judgement = judge(lead, parse_limit("", "10", "µg/L"))
    assert rendered("{% picture judgement %}", judgement=judgement).startswith("<svg")
