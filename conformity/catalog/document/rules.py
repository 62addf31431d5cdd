from django.utils.translation import gettext as _

from conformity import statements
from conformity.catalog.document.blocks import figure, formulas, items, paragraph, verbatim
from conformity.catalog.models import DecisionRule
from conformity.documents import Json


def rule_blocks(record: DecisionRule, *, stated: str = "") -> list[Json]:
    """One rule, described by the code that applies it. Assumptions that are ``stated`` already are left out."""
    described = statements.describe_rule(record.rule)
    blocks = [
        paragraph(f"{described.name}." if record.name else "", described.summary, *described.options),
        formulas(described.formulas, described.symbols),
        figure(statements.rule_figure(record.rule)),
        items(described.risks),
    ]
    if record.rule.name == "uredba-5-2016":
        decree = _(
            "This is article 31(2) of the Serbian decree on measuring emissions from stationary sources: a source "
            "complies if its highest result `Em`, less that result's uncertainty μ, does not exceed the emission "
            "limit value `GVE`."
        )
        blocks[1:1] = [paragraph(decree.replace("`", ""), "Em − μ ≤ GVE.")]
    if assumptions := described.assumptions.removeprefix(stated).strip():
        blocks.append(paragraph(assumptions))
    if record.assumptions:
        blocks.append(verbatim(paragraph(record.assumptions)))
    return blocks
