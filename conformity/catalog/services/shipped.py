"""Loading what comes with the product. Each item is loaded once, and is the laboratory's own from then on."""

from collections.abc import Iterable

from conformity import engine, library
from conformity.catalog import actions
from conformity.catalog.models import (
    DecisionRule,
    DefaultRule,
    Delivery,
    Limit,
    OfferedRule,
    Procedure,
    Specification,
)
from conformity.catalog.services.parameters import parameter_ids
from conformity.catalog.services.shipped_parameters import add_new_parameters, deliver_new_facts
from conformity.trail import steps

FIRST_PROCEDURE_CODE = "DR-01"
FIRST_OFFER = ("simple", "guarded-acceptance", "guarded-rejection", "non-binary", "probability")


def load_library(**signal: object) -> None:
    """Safe to call at every start: it adds what is new and changes nothing that the laboratory has changed."""
    with steps.step(actions.LIBRARY_LOADED):
        add_new_parameters()
        kinds = sorted(engine.RULES, key=lambda kind: (*FIRST_OFFER, kind).index(kind))
        for text in _undelivered("rule", [*kinds, *engine.NAMED_RULES]):
            _rule(text)
        for name in _undelivered("specification", library.ACTS):
            if not Specification.objects.filter(code__iexact=name).exists():
                _load_specification(library.ACTS[name])
        if not Procedure.objects.exists():
            _draft_first_procedure()
    with steps.step(actions.FACTS_DELIVERED):
        # A name that one round takes from a parameter is free for another in the next.
        while deliver_new_facts():
            pass


def _undelivered(kind: str, names: Iterable[str]) -> list[str]:
    delivered = set(Delivery.objects.filter(item__startswith=f"{kind}:").values_list("item", flat=True))
    new = [name for name in names if f"{kind}:{name}" not in delivered]
    Delivery.objects.bulk_create(Delivery(item=f"{kind}:{name}") for name in new)
    return new


def _rule(text: str) -> DecisionRule:
    return DecisionRule.objects.get_or_create(text=text)[0]


def _load_specification(act: library.Act) -> None:
    specification = Specification.objects.create(
        code=act.name,
        title=act.english_title,
        subject=act.subject,
        legal_reference=act.legal_reference,
        prescribed_rule=_rule(act.prescribed_rule) if act.prescribed_rule else None,
        forbidden_rules="\n".join(act.forbidden_rules),
        source=act.english_source,
        cautions="\n".join(act.english_cautions),
        shipped_as=act.name,
        is_template=act.is_template,
    )
    ids = parameter_ids()
    limits = library.shipped_specification(act.name).limits
    Limit.objects.bulk_create(Limit.from_engine(limit, specification, ids) for limit in limits)


def _draft_first_procedure() -> None:
    procedure = Procedure.objects.create(code=FIRST_PROCEDURE_CODE)
    subjects = library.SUBJECTS.values()
    rules = {text: _rule(text) for text in dict.fromkeys([*FIRST_OFFER, *(each.default_rule for each in subjects)])}
    OfferedRule.objects.bulk_create(OfferedRule(procedure=procedure, rule=rule) for rule in rules.values())
    DefaultRule.objects.bulk_create(
        DefaultRule(procedure=procedure, subject=subject.code, rule=rules[subject.default_rule]) for subject in subjects
    )
