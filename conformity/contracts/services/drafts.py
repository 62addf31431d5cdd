"""Writing an agreement. Only a draft changes; anything later changes by a new version."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.numbering import Kind, take_numbers
from conformity.accounts.permissions import Can, require
from conformity.catalog.selectors import specifications_for
from conformity.clients.models import Client
from conformity.contracts import actions
from conformity.contracts.models import Agreement, AgreementLine, Order, ParameterRule, State
from conformity.contracts.precedence import LineDraft, build_line, current_procedure
from conformity.contracts.selectors import full_lines
from conformity.contracts.services.workflow import agreement_step, require_active
from conformity.documents import Json
from conformity.pages.validation import require_reason, validate
from conformity.refusal import Refusal
from conformity.trail import steps

_EDITABLE = {"is_standing", "valid_from", "valid_to", "terms", "change_reason", "language"}


def draft_agreement(
    client: Client,
    lines: Sequence[LineDraft],
    *,
    by: User,
    code: str = "",
    is_standing: bool = True,
    valid_from: dt.date | None = None,
    valid_to: dt.date | None = None,
    terms: str = "",
    language: str = "",
) -> Agreement:
    require(by, Can.KEEP_AGREEMENTS)
    with steps.step(actions.DRAFTED, by=by):
        require_active(client)
        today = Laboratory.get().today()
        code = code.strip() or take_numbers(Kind.AGREEMENT, 1, on=today, in_use=_codes_in_use)[0]
        if Agreement.objects.filter(code__iexact=code).exists():
            raise Refusal(
                _("An agreement with the code %(code)s exists. Choose another code, or make a new version of that one.")
                % {"code": code}
            )
        agreement = Agreement(
            code=code,
            client=client,
            is_standing=is_standing,
            valid_from=valid_from or today,
            valid_to=valid_to,
            terms=terms,
            language=language or client.language,
        )
        _write(agreement, lines)
    return agreement


def edit_draft(
    agreement: Agreement,
    lines: Sequence[LineDraft],
    *,
    by: User,
    tested_orders: Iterable[Order] | None = None,
    **fields: object,
) -> None:
    if unknown := fields.keys() - _EDITABLE:
        raise TypeError(f"Not editable: {sorted(unknown)}")
    with agreement_step(actions.DRAFT_EDITED, agreement, State.DRAFT, by=by):
        for name, value in fields.items():
            setattr(agreement, name, value)
        if agreement.version > 1:
            require_reason(agreement.change_reason)
        ParameterRule.objects.filter(line__agreement=agreement).delete()
        agreement.lines.all().delete()
        _write(agreement, lines)
        if tested_orders is not None:
            _name_tested_orders(agreement, tested_orders)


def new_version(agreement: Agreement, *, by: User, reason: str, tested_orders: Iterable[Order] = ()) -> Agreement:
    """A draft like this version, on the current specifications. The client sees the reason and the orders named."""
    require(by, Can.KEEP_AGREEMENTS)
    reason = require_reason(reason)
    with steps.step(actions.DRAFTED, by=by, reason=reason):
        latest = Agreement.objects.filter(code=agreement.code).latest("version")
        if latest.is_open:
            raise Refusal(
                _("Agreement %(agreement)s is already being prepared. Finish or withdraw it first.")
                % {"agreement": latest}
            )
        require_active(latest.client)
        today = Laboratory.get().today()
        draft = Agreement.objects.create(
            code=latest.code,
            version=latest.version + 1,
            client=latest.client,
            is_standing=agreement.is_standing,
            valid_from=max(today, agreement.valid_from),
            valid_to=None if agreement.is_over_on(today) else agreement.valid_to,
            terms=agreement.terms,
            language=agreement.language,
            change_reason=reason,
            procedure=current_procedure(),
        )
        for line in full_lines().filter(agreement=agreement):
            _carry_over(line, draft)
        _name_tested_orders(draft, tested_orders)
    return draft


def attach_risk_analysis(agreement: Agreement, analysis: Json | None, *, by: User) -> None:
    """Its ``title``, ``summary``, ``columns`` and ``rows`` are shown to the client. ``None`` takes it off again."""
    with agreement_step(actions.RISK_ATTACHED, agreement, State.DRAFT, by=by):
        agreement.risk_analysis = analysis
        agreement.save()


def _write(agreement: Agreement, drafts: Sequence[LineDraft]) -> None:
    if not drafts:
        raise Refusal(_("An agreement needs at least one subject with its specification. Add one."))
    if len({(draft.subject, draft.point) for draft in drafts}) < len(drafts):
        raise Refusal(_("Two lines cover the same samples. Keep one, or give each its own sampling point."))
    if agreement.is_over_on(agreement.valid_from):
        raise Refusal(_("The agreement's last day is before its first. Correct the dates."))
    agreement.procedure = current_procedure()
    validate(agreement)
    agreement.save()
    for draft in drafts:
        _save_line(agreement, *build_line(draft, agreement.client, agreement.procedure))


def _save_line(agreement: Agreement, line: AgreementLine, exceptions: list[ParameterRule]) -> None:
    line.agreement = agreement
    validate(line)
    line.save()
    for exception in exceptions:
        exception.line = line
    ParameterRule.objects.bulk_create(exceptions)


def _carry_over(line: AgreementLine, draft: Agreement) -> None:
    current = specifications_for(draft.client).filter(code=line.specification.code).first()
    moved = replace(LineDraft.of(line), specification=current or line.specification)
    try:
        built = build_line(moved, draft.client, draft.procedure)
    except Refusal:
        # Nothing is chosen for the manager: the line stays as it was, and the review says why it cannot be sent.
        built = line, list(line.parameter_rules.all())
        for record in (line, *built[1]):
            record.pk, record._state.adding = None, True
    _save_line(draft, *built)


def _name_tested_orders(agreement: Agreement, orders: Iterable[Order]) -> None:
    ids = {order.pk for order in orders}
    if agreement.client.orders.filter(pk__in=ids).exclude(testing_started_at=None).count() < len(ids):
        raise Refusal(_("Only this client's orders whose testing has begun can be named. Leave the others out."))
    agreement.tested_orders.set(ids)


def _codes_in_use(codes: Iterable[str]) -> set[str]:
    return set(Agreement.objects.filter(code__in=codes).values_list("code", flat=True))
