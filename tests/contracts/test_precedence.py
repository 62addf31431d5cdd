import datetime as dt

import pytest

from conformity.clients.services import save_client
from conformity.contracts import services
from conformity.contracts.models import Agreement
from conformity.contracts.selectors import terms_of
from conformity.refusal import Refusal
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import make_agreement, make_client, make_line, make_point

DUST = [{"parameter": "dust", "upper": "20", "unit": "mg/Nm3"}]


def test_the_rule_follows_the_precedence_and_says_where_it_came_from(customer, limits, manager):
    permit = make_specification(manager, DUST, code="PERMIT", subject="waste-gas", prescribed_rule="uredba-5-2016")
    outfall = make_specification(manager, DUST, code="OUTFALL", subject="waste-water")
    for specification, wish, expected in [
        (permit, {}, ("uredba-5-2016", "specification", False)),
        (permit, {"rule": "uredba-5-2016", "origin": "client"}, ("uredba-5-2016", "specification", False)),
        (limits, {"rule": "non-binary", "origin": "client"}, ("non-binary", "client", False)),
        (limits, {"rule": "non-binary"}, ("non-binary", "proposal", True)),
        (limits, {"rule": "non-binary", "origin": "specification"}, ("non-binary", "proposal", True)),
        (limits, {}, ("simple", "default", True)),
        (limits, {"shows_rule_risk": False}, ("simple", "default", False)),
        (outfall, {}, ("guarded-rejection", "default", True)),
    ]:
        line = make_agreement(customer, specification, by=manager, in_force=False, **wish).lines.get()
        assert (line.rule.text, line.rule_origin, line.shows_rule_risk) == expected


def test_what_cannot_be_agreed_is_refused_and_leaves_nothing(customer, limits, manager):
    other = make_client(manager, "OTHER")
    permit = make_specification(manager, DUST, code="PERMIT", prescribed_rule="uredba-5-2016")
    for specification, wish, reason in [
        (permit, {"rule": "simple"}, "prescribes the rule"),
        (permit, {"parameter_rules": {"dust": "simple"}}, "prescribes the rule"),
        (limits, {"rule": "guarded-rejection"}, "does not allow the rule"),
        (limits, {"parameter_rules": {"lead": "guarded-rejection"}}, "does not allow the rule"),
        (limits, {"subject": "waste-water"}, "does not allow the rule"),
        (limits, {"rule": "guarded-acceptance:r=7"}, "procedure does not offer"),
        (limits, {"parameters": ["nickel"]}, "sets no limit for: Nickel"),
        (limits, {"parameters": ["lead"], "parameter_rules": {"cadmium": "rss"}}, "not among the agreed"),
        (limits, {"point": make_point(other, manager)}, "another client or subject"),
        (limits, {"valid_to": dt.date(2000, 1, 1)}, "last day is before its first"),
        (make_specification(manager, DUST, code="THEIRS", client=other), {}, "private to another client"),
        (make_specification(manager, DUST, code="DRAFT", in_force=False), {}, "still a draft"),
    ]:
        with pytest.raises(Refusal, match=reason):
            make_agreement(customer, specification, by=manager, **wish)
    for lines, reason in [([], "at least one subject"), ([make_line(limits, by=manager)] * 2, "same samples")]:
        with pytest.raises(Refusal, match=reason):
            services.draft_agreement(customer, lines, by=manager)
    assert not Agreement.objects.exists()
    make_agreement(customer, limits, by=manager, code="TAKEN", in_force=False)
    with pytest.raises(Refusal, match="exists"):
        make_agreement(other, limits, by=manager, code="taken")
    other.is_active = False
    save_client(other, by=manager)
    with pytest.raises(Refusal, match="inactive"):
        make_agreement(other, limits, by=manager)


def test_no_agreement_is_drafted_without_a_procedure(customer, drinking_water, manager):
    with pytest.raises(Refusal, match="No decision-rule procedure is in force"):
        make_agreement(customer, drinking_water, by=manager)


def test_an_agreed_row_covers_its_class_and_its_other_forms(customer, drinking_water, procedure, manager):
    each_pesticide = drinking_water.limits.get(each_of_class="pesticide").parameter.slug
    total = drinking_water.limits.get(sum_of__contains="chloroform").parameter.slug
    agreement = make_agreement(
        customer,
        drinking_water,
        by=manager,
        in_force=False,
        parameters=["nitrate", each_pesticide, total],
        parameter_rules={each_pesticide: "guarded-acceptance"},
    )
    terms = terms_of(agreement.lines.get())
    asked = ["nitrate-as-n", "atrazine", "aldrin", "chloroform", "lead", "dust"]
    assert [each for each in asked if terms.covers(each)] == ["nitrate-as-n", "atrazine"]
    assert terms.left_out(asked) == ["aldrin", "lead"]
    assert (str(terms.rule_of("atrazine")), terms.origin_of("atrazine")) == ("guarded-acceptance", "proposal")
    assert (str(terms.rule_of("nitrate")), terms.origin_of("nitrate")) == ("simple", "default")
