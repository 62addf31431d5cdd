"""Which rule applies: the specification's, else the one agreed with the client, else the procedure's default."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from conformity.catalog import selectors as catalog
from conformity.catalog.models import DecisionRule, Parameter, Procedure, Specification
from conformity.catalog.models import State as CatalogState
from conformity.clients.models import Client, SamplingPoint
from conformity.contracts.models import AgreementLine, Origin, ParameterRule
from conformity.refusal import Refusal


@dataclass(frozen=True)
class LineDraft:
    """A line as the quality manager asks for it. What is left as ``None`` follows from the precedence."""

    subject: str
    specification: Specification
    rule: DecisionRule | None = None
    origin: str | None = None
    parameters: Iterable[str] = ()
    parameter_rules: Mapping[str, DecisionRule] = field(default_factory=dict)
    point: SamplingPoint | None = None
    shows_rule_risk: bool | None = None
    shows_result_risk: bool = False

    @classmethod
    def of(cls, line: AgreementLine) -> "LineDraft":
        return cls(
            line.subject,
            line.specification,
            line.rule,
            line.rule_origin,
            line.parameters,
            {each.parameter: each.rule for each in line.parameter_rules.all()},
            line.point,
            line.shows_rule_risk,
            line.shows_result_risk,
        )


def current_procedure() -> Procedure:
    if (procedure := catalog.procedure_in_force()) is None:
        raise Refusal(_("No decision-rule procedure is in force. The quality manager must have it approved first."))
    return procedure


def choosable_rules(specification: Specification, procedure: Procedure) -> list[DecisionRule]:
    if specification.prescribed_rule:
        return [specification.prescribed_rule]
    limits = catalog.engine_specification(specification)
    return [each for each in catalog.offered_rules(procedure) if limits.allows(each.rule)]


def choose_rule(
    specification: Specification, subject: str, procedure: Procedure, wanted: DecisionRule | None, origin: str | None
) -> tuple[DecisionRule, Origin]:
    limits = catalog.engine_specification(specification)
    if specification.prescribed_rule:
        if wanted:
            limits.check_rule(wanted.rule)
        return specification.prescribed_rule, Origin.SPECIFICATION
    default = catalog.default_rule(procedure, subject)
    rule = wanted or default
    limits.check_rule(rule.rule)
    if rule != default and rule not in catalog.offered_rules(procedure):
        raise Refusal(
            _("The laboratory's procedure does not offer the rule “%(rule)s”. Choose another, or revise the procedure.")
            % {"rule": rule}
        )
    if origin == Origin.CLIENT:
        return rule, Origin.CLIENT
    return rule, Origin.DEFAULT if rule == default else Origin.PROPOSAL


def check_specification(specification: Specification, client: Client) -> None:
    specification.refresh_from_db()
    if specification.client_id not in {None, client.pk}:
        raise Refusal(_("This specification is private to another client. Choose a public one, or this client's own."))
    if specification.is_draft:
        raise Refusal(
            _("%(specification)s is still a draft. Confirm its limits against the source and put it in force first.")
            % {"specification": specification}
        )
    if specification.state != CatalogState.IN_FORCE:
        raise Refusal(
            _("%(specification)s is no longer in force. Choose its current version.") % {"specification": specification}
        )


def build_line(draft: LineDraft, client: Client, procedure: Procedure) -> tuple[AgreementLine, list[ParameterRule]]:
    """The unsaved records that a draft line comes to, or a refusal."""
    specification = draft.specification
    check_specification(specification, client)
    if draft.point and (draft.point.client_id, draft.point.subject) != (client.pk, draft.subject):
        raise Refusal(
            _("The sampling point “%(point)s” belongs to another client or subject. Choose another, or none.")
            % {"point": draft.point}
        )
    parameters = list(dict.fromkeys(draft.parameters))
    limited = {limit.parameter for limit in catalog.engine_specification(specification).limits}
    if unknown := [each for each in (*parameters, *draft.parameter_rules) if each not in limited]:
        raise Refusal(
            _("%(specification)s sets no limit for: %(parameters)s. Leave these out.")
            % {"specification": specification, "parameters": parameter_names(unknown)}
        )
    if parameters and (outside := [each for each in draft.parameter_rules if each not in parameters]):
        raise Refusal(
            _("These have a rule of their own but are not among the agreed parameters: %(parameters)s. Add them.")
            % {"parameters": parameter_names(outside)}
        )
    rule, origin = choose_rule(specification, draft.subject, procedure, draft.rule, draft.origin)
    laboratory_chose = origin in {Origin.PROPOSAL, Origin.DEFAULT}
    line = AgreementLine(
        subject=draft.subject,
        point=draft.point,
        specification=specification,
        parameters=parameters,
        rule=rule,
        rule_origin=origin,
        # ISO/IEC 17025, 7.8.6.1: a rule that the client or the specification sets needs no word on its risk.
        shows_rule_risk=laboratory_chose if draft.shows_rule_risk is None else draft.shows_rule_risk,
        shows_result_risk=draft.shows_result_risk,
    )
    exceptions = []
    for parameter, wanted in draft.parameter_rules.items():
        own, own_origin = choose_rule(specification, draft.subject, procedure, wanted, draft.origin)
        if own != rule:
            exceptions.append(ParameterRule(parameter=parameter, rule=own, rule_origin=own_origin))
    return line, exceptions


def parameter_names(slugs: list[str]) -> str:
    names = {each.slug: each.name for each in Parameter.objects.filter(slug__in=slugs)}
    return ", ".join(names.get(slug, slug) for slug in slugs)
