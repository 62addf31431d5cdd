from typing import TypeVar

from django.contrib import admin
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import FieldsetSpec

from conformity.accounts.permissions import Can, may
from conformity.catalog import services
from conformity.catalog.models import Method, Procedure, Specification, State
from conformity.catalog.models.versions import Versioned
from conformity.pages.admin import ReasonForm, RecordAdmin, badge, workflow_step
from conformity.pages.admin.workflow import page_of_record
from conformity.pages.requests import Request

TONES = {"draft": "warning", "prepared": "info", "reviewed": "info", "in-force": "ok", "approved": "ok"}

V = TypeVar("V", bound=Specification | Method | Procedure)
W = TypeVar("W", bound=Specification | Method)


def _may_be_renewed(document: Versioned) -> bool:
    return document.versions().first() == document and document.state not in document.unfinished_states


class VersionedAdmin(RecordAdmin[V]):
    """A document that is a form while it is a draft, and a plain page after that."""

    write_needs = Can.KEEP_CATALOG
    draft_fields: FieldsetSpec = []

    class Media:
        css = {"all": ["catalog/catalog.css"]}

    def is_editable(self, record: V) -> bool:
        return record.is_draft

    def get_fieldsets(self, request: HttpRequest, obj: V | None = None) -> FieldsetSpec:
        return self.draft_fields if self.has_change_permission(request, obj) else []

    def page_context(self, request: HttpRequest, record: V) -> dict[str, object]:
        return {"record": record, "versions": record.versions(), "badge": self.standing(record)}

    def response_post_save_change(self, request: HttpRequest, obj: V) -> HttpResponseRedirect:
        """The next step is on the same page."""
        return HttpResponseRedirect(page_of_record(obj))

    response_post_save_add = response_post_save_change

    def may_edit(self, request: HttpRequest, record: V) -> bool:
        return record.is_draft and may(request.user, Can.KEEP_CATALOG)

    @admin.display(description=_("state"), ordering="state")
    def standing(self, record: V) -> str:
        return badge(TONES.get(record.state, ""), record.get_state_display())

    @workflow_step(
        _("Make a new version"),
        needs=Can.KEEP_CATALOG,
        when=_may_be_renewed,
        done=_("This is the new version's draft. Nothing changes for anybody until it takes effect."),
    )
    def new_version(self, request: Request, record: V) -> V:
        return services.new_version(record, by=request.user)

    @workflow_step(
        _("Discard the draft"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.is_discardable,
        explanation=_("The draft is removed. The audit trail keeps what it held."),
        danger=True,
    )
    def discard(self, request: Request, record: V) -> HttpResponse:
        services.discard_draft(record, by=request.user)
        self.message_user(request, _("The draft was discarded."))
        return redirect(f"admin:catalog_{self.opts.model_name}_changelist")


class WithdrawableAdmin(VersionedAdmin[W]):
    @workflow_step(
        _("Withdraw from use"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.state == State.IN_FORCE,
        form=ReasonForm,
        explanation=_("It can no longer be chosen. Agreements, results and verdicts that rest on it do not change."),
        danger=True,
    )
    def withdraw(self, request: Request, record: W, reason: str) -> None:
        services.withdraw(record, by=request.user, reason=reason)
