"""An agreement as its client reads it: plain data in their language, for the page, the paper and the PDF."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from conformity import engine, statements
from conformity.accounts.models import Laboratory
from conformity.catalog.document.blocks import reworded
from conformity.catalog.limit_texts import labelled_cells, sum_text
from conformity.catalog.models import DecisionRule
from conformity.catalog.selectors import procedure_address, wording_of
from conformity.contracts.models import Agreement, Origin
from conformity.contracts.models.agreements import RISK_SHOWN
from conformity.contracts.selectors import all_terms
from conformity.contracts.terms import Terms
from conformity.contracts.trials import Trial, trials
from conformity.documents import Json, joined
from conformity.language import override
from conformity.library import phrase
from conformity.statements.numbers import with_unit


def agreement_document(agreement: Agreement) -> Json:
    """The text that was sent or, for a draft, the text that would be. Only ``svg`` holds markup (SVG)."""
    if agreement.document:
        return dict(agreement.document)
    with override(agreement.language):
        document = _compose(agreement)
    # Printed on the paper, so that a signed copy can be matched with the text on record.
    digest = hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
    return document | {"fingerprint": "-".join(digest[start : start + 4] for start in (0, 4, 8))}


def period_of(agreement: Agreement) -> str:
    first = statements.format_date(agreement.valid_from)
    if agreement.valid_to is None:
        return _("from %(day)s until further notice") % {"day": first}
    return f"{first} – {statements.format_date(agreement.valid_to)}"


def in_plain_words(rule: engine.Rule) -> str:
    """Who bears the risk near the limit. The engine is asked what the rule does just inside and just outside it."""
    bare, limit = replace(rule, name="", max_u=None, min_tur=None, round=""), engine.Limit(upper=Decimal(10))
    well_inside, inside, outside, well_outside = (
        engine.judge(engine.Measurement("", engine.parse_value(text), "", engine.parse_uncertainty("1")), limit, bare)
        for text in ("9.51", "9.999999", "10.000001", "10.49")
    )
    if inside.verdict is engine.Verdict.CONDITIONAL_PASS:
        return _(
            "A clear result gets a clear verdict. A result too close to the limit to be sure gets a conditional one, "
            "which may be wrong as often as one time in two. You then decide what to do about it."
        )
    # A margin of less than U / 2 makes no error rare. How a fixed guard band compares with U is not known here.
    if rule.w is None and inside.verdict is outside.verdict and well_inside.verdict is not well_outside.verdict:
        return _(
            "The limit is moved by a narrow margin only. Far from the limit the verdict is safe. "
            "Close to it, it may still often be wrong, in either direction."
        )
    if inside.verdict is engine.Verdict.FAIL:
        return _(
            "Doubt counts against the sample. A sample that is truly beyond the limit will seldom pass, "
            "but one that is truly just within it will often fail."
        )
    if outside.verdict is engine.Verdict.PASS:
        return _(
            "Doubt counts in the sample's favour. A sample that is truly within the limit will seldom fail, "
            "but one that is truly just beyond it will often pass."
        )
    return _(
        "The result is compared with the limit as it stands. Far from the limit the verdict is safe. "
        "Right at the limit it may be wrong as often as one time in two, in either direction."
    )


def _compose(agreement: Agreement) -> Json:
    laboratory, client, procedure = Laboratory.get(), agreement.client, agreement.procedure
    accreditation = " ".join(filter(None, [laboratory.accreditation_body, laboratory.accreditation_number]))
    tested = ", ".join(order.number for order in agreement.tested_orders.order_by("pk"))
    retrospective = _(
        "It also applies to these orders, whose testing has begun: %(orders)s. Their results will be judged again "
        "and verdicts may change. The earlier verdicts are kept, and reports will mention the change."
    )
    wording = wording_of(procedure)
    scope = _("statements cover only accredited parameters with numeric limits") if procedure.accredited_only else ""
    fixed_text = {
        "title": _("Agreement on the decision rule"),
        "introduction": _(
            "Every measurement has an uncertainty, so a result close to a limit could truly lie on either side of it. "
            "This agreement settles in advance how such results are judged (ISO/IEC 17025, 7.1.3)."
        ),
        "declaration": _(
            "The client asks for a statement of conformity with these limits, and accepts the decision rule "
            "and the risk described here."
        ),
    }
    return {
        **reworded(fixed_text, wording),
        "language": agreement.language,
        "number": str(agreement),
        "facts": _facts(
            (_("Laboratory"), joined(laboratory.name, laboratory.address)),
            (_("Accreditation"), accreditation),
            (_("Client"), joined(client.name, client.address)),
            (_("Applies to"), _("all orders in the period") if agreement.is_standing else _("one order")),
            (_("Period"), period_of(agreement)),
            (_("Procedure"), joined(f"{procedure.code} v{procedure.version}", procedure_address(procedure))),
            (_("Remarks"), scope),
            (capfirst(_("reason for the change")), agreement.change_reason),
        ),
        "notice": retrospective % {"orders": tested} if tested else "",
        "lines": [_line(terms, wording) for terms in all_terms(agreement)],
        "risk_analysis": agreement.risk_analysis,
        "terms": {"heading": capfirst(_("further terms")), "text": agreement.terms},
        "signatures": {
            "parties": [_("For the client"), _("For the laboratory")],
            "fields": [capfirst(_("full name")), _("Date"), _("Signature")],
        },
    }


def _line(terms: Terms, wording: statements.Wording) -> Json:
    line, specification = terms.line, terms.line.specification
    exceptions: dict[tuple[DecisionRule, str], list[str]] = {}
    for each in line.parameter_rules.all():
        exceptions.setdefault((each.rule, each.rule_origin), []).append(terms.name_of(each.parameter))
    general = _("Decision rule for the other parameters") if exceptions else capfirst(_("decision rule"))
    rules = [
        _rule(general, line.rule, line.rule_origin),
        *(
            _rule(_("Decision rule for: %(parameters)s") % {"parameters": ", ".join(names)}, rule, origin)
            for (rule, origin), names in exceptions.items()
        ),
    ]
    limits = _limit_table(terms)
    return {
        "heading": str(line),
        "facts": _facts(
            (capfirst(_("specification")), joined(str(specification), specification.local_reference)),
            (capfirst(_("reference conditions")), specification.reference_conditions),
            (_("Risk on reports"), str(RISK_SHOWN[line.shows_rule_risk, line.shows_result_risk])),
        ),
        "rules": reworded(rules, wording),
        "limits": reworded(limits, wording) | {"rows": limits["rows"]},
    }


def _rule(heading: str, rule: DecisionRule, origin: str) -> Json:
    described = statements.describe_rule(rule.rule)
    return {
        "heading": heading,
        "name": f"{rule.name} ({described.name})" if rule.name else described.name,
        "code": rule.text,
        "origin": str(Origin(origin).label),
        "summary": " ".join((described.summary, *described.options)),
        "svg": statements.rule_figure(rule.rule),
        "risk_heading": _("What this means for you"),
        "plain_words": in_plain_words(rule.rule),
        "risks": list(described.risks),
        "formulas": [list(each) for each in described.formulas],
        "small_print": " ".join(filter(None, (described.symbols, described.assumptions, rule.assumptions))),
    }


def _facts(*pairs: tuple[object, str]) -> list[list[str]]:
    return [[str(label), text] for label, text in pairs if text]


def _limit_table(terms: Terms) -> Json:
    """The agreed limits, with what the rule makes of each at today's uncertainty. Empty columns are left out."""
    columns = [_("Parameter"), _("Limit"), _("Remarks"), _("Uncertainty at the limit"), _("Conforming results")]
    rows = [
        [
            terms.name_of(limit.parameter),
            statements.format_limit(limit),
            "; ".join(filter(None, _remarks(terms, limit))),
            *_expectation([] if limit.binding is engine.Binding.ACTION else tried),
        ]
        for limit, tried in trials(terms)
    ]
    used = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    guidance = _(
        "Uncertainties and conforming results follow from the laboratory's present methods, and are for guidance. "
        "Each result is judged with its own uncertainty."
    )
    return {
        "heading": _("Limits"),
        "columns": [columns[index] for index in used],
        "rows": [[row[index] for index in used] for row in rows],
        "note": guidance if any(row[-2] for row in rows) else "",
    }


def _remarks(terms: Terms, limit: engine.Limit) -> Iterator[str]:
    yield phrase(limit.condition)
    yield phrase(limit.tier)
    if limit.valid_from and limit.valid_from > terms.agreement.valid_from:
        yield _("from %(day)s") % {"day": statements.format_date(limit.valid_from)}
    if limit.valid_to:
        yield _("until %(day)s") % {"day": statements.format_date(limit.valid_to)}
    if limit.binding is engine.Binding.INDICATOR:
        yield _("indicator value")
    if limit.binding is engine.Binding.ACTION and not limit.tier:
        yield _("action value")
    yield sum_text(limit, terms.catalog)
    if limit.reference_oxygen is not None:
        yield f"{statements.format_number(limit.reference_oxygen)}\u00a0% O₂"
    yield from labelled_cells(limit)
    if limit.parameter in terms.rules:
        yield statements.rule_name(terms.rules[limit.parameter])


def _expectation(tried: list[Trial]) -> tuple[str, str]:
    judgement = next(iter(tried[0].at_limits), None) if tried else None
    if judgement is None or judgement.uncertainty is None or judgement.reason:
        return "", ""
    printed = statements.printed(judgement)
    uncertainty = with_unit(f"± {printed.uncertainty}", "" if judgement.is_logarithmic else printed.unit)
    if engine.Flag.GUARD_BANDS_OVERLAP in judgement.flags:
        return uncertainty, _("none: the guard bands overlap")
    return uncertainty, with_unit(printed.acceptance or printed.limit, printed.unit)
