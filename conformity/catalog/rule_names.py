"""Short names that tell apart, in a list, rules that differ only in their options."""

from django.utils.translation import gettext as _

from conformity import engine, statements


def full_name(rule: engine.Rule) -> str:
    number = statements.format_number
    notes = (
        (rule.name == "shared-risk", _("shared risk")),
        (rule.name == "non-critical", _("non-critical")),
        (rule.alpha_each, _("α at each limit")),
        (rule.max_u, f"U ≤ {number(rule.max_u or 0)}\N{NO-BREAK SPACE}%"),
        (rule.min_tur, f"TUR ≥ {number(rule.min_tur or 0)}"),
        (rule.u_at == "limit", _("U at the limit")),
        (rule.on == "maximum", _("highest result")),
        (rule.on == "mean", _("mean result")),
        (rule.round, _("rounded result")),
    )
    return "; ".join([statements.rule_name(rule), *(note for applies, note in notes if applies)])


def pattern_name(pattern: str) -> str:
    """Of a kind of rule whatever its options, of one rule, or of an option that a specification forbids."""
    if pattern == "prove=nonconformity":
        return _("Rejecting only on proof of non-conformity")
    if "=" in pattern.partition(":")[0]:
        return _("Any rule with the option %(option)s") % {"option": pattern}
    rule = engine.parse_rule(pattern)
    return statements.rule_name(rule).partition(", ")[0] if pattern in engine.RULES else full_name(rule)
