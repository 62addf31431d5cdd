"""The one table of roles and permissions. Admin, pages, downloads, API and services all ask here."""

from collections.abc import Callable
from enum import StrEnum
from typing import Any, TypeVar

from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from conformity.refusal import NotAllowed

View = TypeVar("View", bound=Callable[..., object])


class Role(models.TextChoices):
    QUALITY_MANAGER = "quality-manager", gettext_lazy("quality manager")
    ANALYST = "analyst", gettext_lazy("analyst")
    REVIEWER = "reviewer", gettext_lazy("reviewer")
    AUDITOR = "auditor", gettext_lazy("auditor")
    ADMINISTRATOR = "administrator", gettext_lazy("administrator")


class Can(StrEnum):
    SIGN_IN = "sign_in"
    READ_RECORDS = "read_records"
    KEEP_CLIENTS = "keep_clients"
    KEEP_CATALOG = "keep_catalog"
    KEEP_AGREEMENTS = "keep_agreements"
    KEEP_PROCEDURE = "keep_procedure"
    REVIEW_PROCEDURE = "review_procedure"
    REGISTER_SAMPLES = "register_samples"
    ENTER_RESULTS = "enter_results"
    EVALUATE_SAMPLES = "evaluate_samples"
    REVIEW_RESULTS = "review_results"
    ISSUE_REPORTS = "issue_reports"
    SEND_REPORTS = "send_reports"
    AUDIT = "audit"
    RECORD_FINDINGS = "record_findings"
    ANSWER_FINDINGS = "answer_findings"
    RECONSIDER_STATEMENTS = "reconsider_statements"
    KEEP_ARCHIVE = "keep_archive"
    READ_USERS = "read_users"
    ADMINISTER = "administer"


MANAGER, ANALYST, REVIEWER, AUDITOR, ADMINISTRATOR = Role

HOLDERS: dict[Can, tuple[Role, ...]] = {
    Can.SIGN_IN: tuple(Role),
    Can.READ_RECORDS: (MANAGER, ANALYST, REVIEWER, AUDITOR),
    Can.KEEP_CLIENTS: (MANAGER,),
    Can.KEEP_CATALOG: (MANAGER,),
    Can.KEEP_AGREEMENTS: (MANAGER,),
    Can.KEEP_PROCEDURE: (MANAGER,),
    Can.REVIEW_PROCEDURE: (REVIEWER,),
    Can.REGISTER_SAMPLES: (ANALYST,),
    Can.ENTER_RESULTS: (ANALYST,),
    Can.EVALUATE_SAMPLES: (MANAGER, ANALYST, REVIEWER),
    Can.REVIEW_RESULTS: (REVIEWER,),
    Can.ISSUE_REPORTS: (REVIEWER,),
    Can.SEND_REPORTS: (MANAGER, REVIEWER),
    Can.AUDIT: (MANAGER, AUDITOR),
    Can.RECORD_FINDINGS: (AUDITOR,),
    Can.ANSWER_FINDINGS: (MANAGER,),
    Can.RECONSIDER_STATEMENTS: (MANAGER,),
    Can.KEEP_ARCHIVE: (MANAGER,),
    Can.READ_USERS: (MANAGER, AUDITOR, ADMINISTRATOR),
    Can.ADMINISTER: (ADMINISTRATOR,),
}


def permissions_of(user: Any) -> frozenset[Can]:
    roles = set(user.roles) if user.is_authenticated and user.has_access else set()
    return frozenset(permission for permission, holders in HOLDERS.items() if roles.intersection(holders))


def may(user: Any, permission: Can) -> bool:
    return permission in permissions_of(user)


def require(user: Any, permission: Can) -> None:
    if not may(user, permission):
        raise NotAllowed(
            _("This needs one of these roles: %(roles)s. Ask a colleague who has it, or the administrator.")
            % {"roles": ", ".join(str(role.label) for role in HOLDERS[permission])}
        )


def needs(permission: Can) -> Callable[[View], View]:
    """Open a view to those who hold a permission. A view with neither this mark nor ``public`` is closed to all."""

    def mark(view: View) -> View:
        view.needs = permission  # type: ignore[attr-defined]
        return view

    return mark


def public(view: View) -> View:
    view.needs = None  # type: ignore[attr-defined]
    return view
