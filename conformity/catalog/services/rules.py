from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.catalog import actions
from conformity.catalog.models import DecisionRule
from conformity.pages.validation import validate
from conformity.refusal import Refusal
from conformity.trail import steps


def save_rule(rule: DecisionRule, *, by: User) -> DecisionRule:
    require(by, Can.KEEP_CATALOG)
    rule.text = str(rule.rule)
    with steps.step(actions.RULE_SAVED, by=by):
        if twin := DecisionRule.objects.filter(text=rule.text).exclude(pk=rule.pk).first():
            raise Refusal(_("This rule is already in the catalog, as “%(rule)s”. Use that one.") % {"rule": twin})
        validate(rule)
        rule.save()
    return rule


def rule_for(text: str, *, by: User) -> DecisionRule:
    """The stored rule with this text, which is added if there is none."""
    require(by, Can.KEEP_CATALOG)
    text = str(engine.parse_rule(text))
    with steps.step(actions.RULE_SAVED, by=by):
        return DecisionRule.objects.filter(text=text).first() or save_rule(DecisionRule(text=text), by=by)
