import pytest

from conformity.catalog import services
from conformity.catalog.admin.rules import RuleForm
from conformity.catalog.models import DecisionRule
from conformity.refusal import Refusal
from tests.catalog.pages import text_of, url


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ({"kind": "guarded-acceptance", "width_by": "r", "width": "0,5"}, "guarded-acceptance:r=0.5"),
        ({"kind": "non-binary", "width_by": "alpha-each", "width": "0.05"}, "non-binary:alpha-each=0.05"),
        ({"kind": "guarded-rejection", "width_by": "alpha", "width": "0.01"}, "guarded-rejection:alpha=0.01"),
        (
            {"kind": "probability", "alpha": "0,1", "prove": "nonconformity"},
            "probability:alpha=0.1,prove=nonconformity",
        ),
        ({"kind": "simple", "max_u": "20 %", "on": "mean", "round": "limit"}, "simple:max-u=20%,on=mean,round=limit"),
    ],
)
def test_the_form_builds_a_rule_and_shows_it_again_as_it_was_built(desk, typed, text):
    assert desk.post(url("decisionrule_add"), typed).status_code == 302
    rule = DecisionRule.objects.last()
    assert rule.text == text
    desk.post(url("decisionrule_change", rule.pk), RuleForm(instance=rule).initial | {"name": "Ours"})
    assert DecisionRule.objects.get(name="Ours").text == text


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"kind": "simple"}, "already in the catalog"),
        ({"kind": "simple", "width": "2"}, "does not take all the values"),
        ({"kind": "probability", "alpha": "5"}, "For 5 per cent write 0.05"),
        ({"kind": "non-binary", "width": "1,on=mean"}, "number"),
    ],
)
def test_the_form_says_what_is_wrong(desk, typed, reason):
    before = DecisionRule.objects.count()
    assert reason in text_of(desk.post(url("decisionrule_add"), typed))
    assert DecisionRule.objects.count() == before


def test_a_rule_is_frozen_once_anything_but_a_draft_rests_on_it(draft_procedure, manager):
    rule = DecisionRule.objects.get(text="non-binary")
    rule.name = "Four outcomes"
    services.save_rule(rule, by=manager)
    services.prepare_procedure(draft_procedure, by=manager)
    for attempt in (rule.save, rule.delete, lambda: DecisionRule.objects.filter(pk=rule.pk).update(text="rss:on=mean")):
        with pytest.raises(Refusal, match="“Four outcomes” has been used"):
            attempt()


def test_no_two_shipped_rules_read_alike(library):
    names = [str(rule) for rule in DecisionRule.objects.all()]
    assert len(set(names)) == len(names) == 13
