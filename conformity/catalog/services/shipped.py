"""Loading what comes with the product. Each item is loaded once, and is the laboratory's own from then on.

Later releases may say more of a parameter. A fact is one of its columns, or one line of a column that lists several.
Each parameter's ``Delivery`` keeps its facts as they were last delivered. Where the laboratory's differ from those, the
fact is its own for good.
"""

import json
from collections.abc import Iterable

from django.db.models import TextField

from conformity import engine, library
from conformity.catalog import actions, selectors
from conformity.catalog.models import (
    DecisionRule,
    DefaultRule,
    Delivery,
    Limit,
    OfferedRule,
    Parameter,
    Procedure,
    Specification,
)
from conformity.catalog.models.parameters import lines
from conformity.catalog.services.parameters import parameter_ids
from conformity.trail import steps
from conformity.trail.selectors import items_of

FIRST_PROCEDURE_CODE = "DR-01"
FIRST_OFFER = ("simple", "guarded-acceptance", "guarded-rejection", "non-binary", "probability")
#: Such as {"cas": "7439-92-1", "aliases:Plumbum": "Plumbum"}. None marks one that the laboratory has made its own.
Facts = dict[str, str | None]
# These two mean nothing apart, so a laboratory that changed either keeps both.
_CONVERSION = ("converts_to_id", "factor")


def load_library(**signal: object) -> None:
    """Safe to call at every start: it adds what is new and changes nothing that the laboratory has changed."""
    with steps.step(actions.LIBRARY_LOADED):
        _add_new_parameters()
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
        while _deliver_new_facts():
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


def _add_new_parameters() -> None:
    """With all their facts, but for names that another parameter has."""
    ids = parameter_ids()
    new = [each for each in library.shipped_catalog() if each.slug not in ids]
    if not new:
        return
    catalog = selectors.engine_catalog()
    # Those that others are converted to come first.
    for batch in ([each for each in new if not each.conversions], [each for each in new if each.conversions]):
        added = [Parameter.from_engine(each, ids) for each in batch]
        for shipped, parameter in zip(batch, added, strict=True):
            taken = _taken_names(shipped, catalog)
            for key, value in _facts_of(parameter).items():
                if value in taken:
                    _write(parameter, key, "")
        ids |= {each.slug: each.pk for each in Parameter.objects.bulk_create(added)}
        Delivery.objects.bulk_create(Delivery(item=_item(each.slug), facts=_facts_of(each)) for each in added)


def _deliver_new_facts() -> bool:
    """Bring the stored parameters up to what is shipped, and say whether any changed."""
    ids, deliveries = parameter_ids(), _deliveries()
    catalog, changed = None, False
    for shipped in library.shipped_catalog():
        delivery = deliveries[_item(shipped.slug)]
        if (delivered := delivery.facts) is None:
            continue
        wanted = _facts_of(Parameter.from_engine(shipped, ids))
        news = {
            key: wanted.get(key) or ""
            for key in wanted | delivered
            if delivered.get(key, "") not in (None, wanted.get(key, ""))
        }
        if not news:
            continue
        catalog = catalog or selectors.engine_catalog()
        parameter = Parameter.objects.get(slug=shipped.slug)
        held, taken = _facts_of(parameter), _taken_names(shipped, catalog)
        removed = set(delivered.values()) - {*held.values(), ""}
        outcome: Facts = {}
        for key, value in news.items():
            together = _CONVERSION if key in _CONVERSION else (key,)
            if value in removed or any(held.get(each, "") != delivered.get(each, "") for each in together):
                outcome[key] = None
            elif value not in taken:
                _write(parameter, key, value)
                outcome[key], changed = value, True
        if outcome:
            parameter.save()
            delivery.facts = delivered | outcome
            delivery.save()
    return changed


def _item(slug: str) -> str:
    return f"parameter:{slug}"


def _deliveries() -> dict[str, Delivery]:
    """Every delivery, by its item. Release 0.1.0 kept none for parameters, so those are rebuilt from the trail.

    One that was never loaded is the laboratory's own, and may be another thing under the same slug. It gets no facts.
    """
    deliveries = {each.item: each for each in Delivery.objects.all()}
    if slugs := [each.slug for each in library.shipped_catalog() if _item(each.slug) not in deliveries]:
        loadings = items_of(Parameter.objects.filter(slug__in=slugs)).filter(
            previous="", entry__action=actions.LIBRARY_LOADED
        )
        loaded = [Parameter(**json.loads(each.after)) for each in loadings]
        facts = {each.slug: _facts_of(each) for each in loaded}
        recovered = Delivery.objects.bulk_create(Delivery(item=_item(slug), facts=facts.get(slug)) for slug in slugs)
        deliveries |= {each.item: each for each in recovered}
    return deliveries


def _taken_names(shipped: engine.Parameter, catalog: engine.Catalog) -> set[str]:
    """Its names that would take another parameter's results. Some, such as NO2, are shipped as shared."""
    taken = set()
    for name in shipped.spellings:
        meant = {each.slug for each in library.shipped_catalog().namesakes(name)}
        if any(each.slug not in meant for each in catalog.namesakes(name)):
            taken.add(name)
    return taken


def _facts_of(parameter: Parameter) -> Facts:
    facts: Facts = {}
    for field in Parameter._meta.fields:
        if field.name not in ("id", "slug") and (value := getattr(parameter, field.attname)):
            if isinstance(field, TextField):
                facts |= {f"{field.name}:{line}": line for line in lines(value)}
            else:
                facts[field.attname] = str(value)
    return facts


def _write(parameter: Parameter, key: str, value: str) -> None:
    """An empty value takes the fact away."""
    name, _colon, line = key.partition(":")
    field = next(each for each in Parameter._meta.fields if each.attname == name)
    if line:
        others = [each for each in lines(getattr(parameter, name)) if each != line]
        value = "\n".join([*others, line] if value else others)
    setattr(parameter, name, field.to_python(value) if value else field.get_default())
