from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from conformity.accounts.permissions import Can, may
from conformity.catalog import services
from conformity.catalog.models import State
from conformity.pages.admin import ReasonForm, RecordAdmin, badge, workflow_step

TONES = {"draft": "warning", "prepared": "info", "reviewed": "info", "in-force": "ok", "approved": "ok"}


def _may_be_renewed(document: Any) -> bool:
    return document.versions().first() == document and document.state not in document.unfinished_states


class VersionedAdmin(RecordAdmin):
    """A document that is a form while it is a draft, and a plain page after that."""

    write_needs = Can.KEEP_CATALOG
    draft_fields: list[Any] = []

    class Media:
        css = {"all": ["catalog/catalog.css"]}

    def is_editable(self, record: Any) -> bool:
        return bool(record.is_draft)

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.draft_fields if self.has_change_permission(request, obj) else []

    def page_context(self, request: HttpRequest, record: Any) -> dict[str, Any]:
        return {}

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        if context["original"] is not None:
            record: Any = self.get_object(request, context["object_id"])
            context |= {"record": record, "versions": record.versions(), "badge": self.standing(record)}
            context |= self.page_context(request, record)
        return super().render_change_form(request, context, *args, **kwargs)

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect(self.url("change", obj.pk))

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        """The next step is on the same page."""
        return redirect(self.url("change", obj.pk))

    def url(self, name: str, *arguments: Any) -> str:
        return reverse(f"admin:catalog_{self.opts.model_name}_{name}", args=arguments)

    def may_edit(self, request: HttpRequest, record: Any) -> bool:
        return bool(record.is_draft) and may(request.user, Can.KEEP_CATALOG)

    @admin.display(description=_("state"), ordering="state")
    def standing(self, record: Any) -> str:
        return badge(TONES.get(record.state, ""), record.get_state_display())

    @workflow_step(
        _("Make a new version"),
        needs=Can.KEEP_CATALOG,
        when=_may_be_renewed,
        done=_("This is the new version's draft. Nothing changes for anybody until it takes effect."),
    )
    def new_version(self, request: Any, record: Any) -> Any:
        return services.new_version(record, by=request.user)

    @workflow_step(
        _("Discard the draft"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.is_discardable,
        explanation=_("The draft is removed. The audit trail keeps what it held."),
        danger=True,
    )
    def discard(self, request: Any, record: Any) -> Any:
        services.discard_draft(record, by=request.user)
        self.message_user(request, _("The draft was discarded."))
        return redirect(self.url("changelist"))


class WithdrawableAdmin(VersionedAdmin):
    @workflow_step(
        _("Withdraw from use"),
        needs=Can.KEEP_CATALOG,
        when=lambda record: record.state == State.IN_FORCE,
        form=ReasonForm,
        explanation=_("It can no longer be chosen. Agreements, results and verdicts that rest on it do not change."),
        danger=True,
    )
    def withdraw(self, request: Any, record: Any, reason: str) -> None:
        services.withdraw(record, by=request.user, reason=reason)
