"""The stored catalog as the engine and the other apps need it.

What is built for the engine is cached by the very rows it was built from. They are read on every call, so no process
can go on using what another has changed.
"""

import datetime as dt
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from django.conf import settings
from django.db.models import Q, QuerySet
from django.urls import reverse

from conformity import engine
from conformity.accounts.models import Laboratory, User
from conformity.catalog.models import (
    Authorisation,
    DecisionRule,
    Limit,
    MethodParameter,
    Parameter,
    Procedure,
    Specification,
    State,
)
from conformity.catalog.models.parameters import lines
from conformity.clients.models import Client
from conformity.trail.records import Record

Rows = tuple[tuple[Any, ...], ...]


def engine_catalog() -> engine.Catalog:
    return _catalog(_rows(Parameter.objects.order_by("pk"), "converts_to__slug"))


def engine_specification(specification: Specification) -> engine.Specification:
    return specification_with_rows(specification)[0]


def specification_with_rows(specification: Specification) -> tuple[engine.Specification, Mapping[engine.Limit, int]]:
    """The engine's specification, and the id of the stored row behind each of its limits."""
    return _specification(
        specification.code,
        ", ".join(filter(None, [specification.local_title, specification.local_reference])),
        specification.prescribed_rule.text if specification.prescribed_rule else "",
        specification.forbidden_rules,
        _rows(Limit.objects.filter(specification=specification), "parameter__slug"),
    )


def _rows(records: QuerySet[Record], slug: str) -> Rows:
    return tuple(records.values_list(slug, *(field.attname for field in records.model._meta.concrete_fields)))


@lru_cache(maxsize=2)
def _catalog(rows: Rows) -> engine.Catalog:
    return engine.Catalog(Parameter(*row).to_engine(slug) for slug, *row in rows)


@lru_cache(maxsize=128)
def _specification(
    code: str, title: str, prescribed: str, forbidden: str, rows: Rows
) -> tuple[engine.Specification, Mapping[engine.Limit, int]]:
    limits = [(Limit(*row).to_engine(slug), row[0]) for slug, *row in rows]
    rule = engine.parse_rule(prescribed) if prescribed else None
    specification = engine.Specification(code, tuple(each for each, _pk in limits), (), rule, lines(forbidden), title)
    return specification, dict(limits)


def specifications_for(client: Client | str | None = None) -> QuerySet[Specification]:
    """Those in force that an agreement with this client may use: the public ones, and the client's own."""
    usable = Specification.objects.filter(Q(client=None) | Q(client=client), state=State.IN_FORCE)
    return usable.select_related("prescribed_rule")


def agreements_left_behind(specification: Specification) -> list[Record]:
    """The agreements, in force or on their way there, that rest on a superseded or withdrawn version of it."""
    agreements = set()
    for old in specification.versions().filter(state__in=[State.SUPERSEDED, State.WITHDRAWN]):
        live = old.agreement_lines.filter(agreement__state__in=["draft", "sent", "accepted", "in-force"])
        agreements |= {line.agreement for line in live.select_related("agreement__client")}
    return sorted(agreements, key=str)


def methods_for(subject: str = "") -> dict[str, list[MethodParameter]]:
    """For each parameter's slug, its rows in the methods in force; those made for this very subject come first."""
    rows = MethodParameter.objects.filter(method__state=State.IN_FORCE).select_related("method", "parameter")
    found: dict[str, list[MethodParameter]] = {}
    for row in sorted(rows, key=lambda row: (subject not in row.method.subjects, row.method.code)):
        if row.method.suits(subject):
            found.setdefault(row.parameter.slug, []).append(row)
    return found


def valid_authorisations() -> QuerySet[Authorisation]:
    lasting = Q(valid_to=None) | Q(valid_to__gte=Laboratory.get().today())
    return Authorisation.objects.filter(lasting, withdrawn_at=None)


def authorised_codes(user: User) -> set[str]:
    """The codes of the methods that this person may perform now."""
    return set(valid_authorisations().filter(user=user).values_list("method_code", flat=True))


def procedure_in_force(on: dt.date | None = None) -> Procedure | None:
    day = on or Laboratory.get().today()
    return Procedure.objects.filter(state=Procedure.Stage.APPROVED, effective_on__lte=day).order_by("-version").first()


def offered_rules(procedure: Procedure) -> list[DecisionRule]:
    return list(DecisionRule.objects.filter(offers__procedure=procedure))


def default_rules(procedure: Procedure) -> dict[str, DecisionRule]:
    """By subject."""
    return {default.subject: default.rule for default in procedure.defaults.select_related("rule")}


def default_rule(procedure: Procedure, subject: str) -> DecisionRule:
    defaults = default_rules(procedure)
    return defaults.get(subject) or defaults["other"]


def wording_of(procedure: Procedure | None) -> dict[str, dict[str, dict[str, str]]]:
    """The laboratory's own sentences and terms in each language, as statements take them."""
    wording: dict[str, dict[str, dict[str, str]]] = {}
    for each in procedure.wordings.all() if procedure else ():
        wording.setdefault(each.language, {}).setdefault(each.section, {})[each.key] = each.text
    return wording


def procedure_address(procedure: Procedure | None = None) -> str:
    """Where a client can read the procedure; empty if the laboratory has published it nowhere."""
    if not settings.PUBLIC_URL:
        return Laboratory.get().procedure_url
    page = reverse("catalog:procedure-version", args=[procedure.version]) if procedure else reverse("catalog:procedure")
    return f"{settings.PUBLIC_URL}{page}"
