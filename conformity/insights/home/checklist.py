"""The shortest way to a first report. Each line is ticked by the records themselves."""

from dataclasses import dataclass

from django.db.models import F
from django.urls import reverse
from django.utils.translation import gettext as _

from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import HOLDERS, Can, Role, permissions_of
from conformity.catalog.models import Method, MethodParameter, Procedure, Specification
from conformity.catalog.models import State as CatalogState
from conformity.catalog.selectors import procedure_address, procedure_in_force, valid_authorisations
from conformity.clients.models import Client
from conformity.contracts.models import Agreement
from conformity.contracts.models.agreements import OPEN_STATES
from conformity.pages.admin.workflow import page_of_record
from conformity.reports.models import Report
from conformity.samples.models import Result, Sample, State


@dataclass(frozen=True)
class Line:
    title: str
    hint: str
    is_done: bool
    url: str
    needs: Can
    #: Whether it can be done before the lines above it.
    stands_alone: bool = False
    #: The author, where a second person must check.
    not_by: User | None = None

    @property
    def role(self) -> str:
        return str(HOLDERS[self.needs][0].label)


def checklist(laboratory: Laboratory) -> list[Line]:
    """Empty once a report has been issued."""
    if Report.objects.exists():
        return []
    client = Client.objects.order_by("pk").first()
    return [*_settings(laboratory), _procedure(laboratory), _method(), *_contract(client), *_first_sample(client)]


def next_line(lines: list[Line], user: User) -> Line | None:
    """The first open line that this person can do now."""
    held, open_lines = permissions_of(user), [line for line in lines if not line.is_done]
    possible = (line for line in open_lines if line.stands_alone or line is open_lines[0])
    return next((line for line in possible if line.needs in held and line.not_by != user), None)


def _settings(laboratory: Laboratory) -> list[Line]:
    users = list(User.objects.filter(is_active=True))
    managers, analysts, reviewers = (
        {user for user in users if role in user.roles} for role in (Role.QUALITY_MANAGER, Role.ANALYST, Role.REVIEWER)
    )
    signs = any(user.is_signatory for user in reviewers)
    has_roles = bool(managers and analysts and signs)
    is_checked = laboratory.works_alone or min(len(managers | reviewers), len(analysts | reviewers)) > 1
    has_number = laboratory.accreditation_number or not MethodParameter.objects.exclude(accredited_from=None).exists()
    return [
        Line(
            _("Complete the laboratory's details"),
            _("A report needs its address, its accreditation number and the address of its published procedure."),
            bool(laboratory.address.strip() and has_number and procedure_address()),
            page_of_record(laboratory),
            Can.ADMINISTER,
            stands_alone=True,
        ),
        Line(
            _("Add your colleagues"),
            _(
                "You need a quality manager, an analyst and a reviewer who may sign reports. "
                "If you work alone, allow reviewing your own work in the laboratory's details."
            ),
            has_roles and is_checked,
            reverse("admin:accounts_user_add"),
            Can.ADMINISTER,
            stands_alone=True,
        ),
    ]


def _procedure(laboratory: Laboratory) -> Line:
    procedure = Procedure.objects.first()
    prepared = procedure if procedure and procedure.state == Procedure.Stage.PREPARED else None
    return Line(
        _("Review the procedure") if prepared else _("Approve the decision-rule procedure"),
        _("Its text is ready. It is signed as prepared, then reviewed, then approved."),
        procedure_in_force() is not None,
        page_of_record(procedure) if procedure else reverse("admin:catalog_procedure_changelist"),
        Can.REVIEW_PROCEDURE if prepared else Can.KEEP_PROCEDURE,
        stands_alone=True,
        not_by=prepared.prepared_by if prepared and not laboratory.works_alone else None,
    )


def _method() -> Line:
    in_force = Method.objects.filter(state=CatalogState.IN_FORCE)
    method = in_force.first() or Method.objects.filter(state=CatalogState.DRAFT).first()
    return Line(
        _("Authorise an analyst for the method") if method and not method.is_draft else _("Put a method in force"),
        _("It gives each result its unit and uncertainty. Only an authorised analyst can enter its results."),
        valid_authorisations().filter(method_code__in=in_force.values("code")).exists(),
        page_of_record(method) if method else reverse("admin:catalog_method_add"),
        Can.KEEP_CATALOG,
        stands_alone=True,
    )


def _contract(client: Client | None) -> list[Line]:
    """The client comes first, since a permit belongs to one."""
    own_draft = Specification.objects.filter(state=CatalogState.DRAFT).exclude(code=F("shipped_as")).first()
    agreement = Agreement.objects.filter(state__in=OPEN_STATES).order_by("pk").first()
    new_agreement = reverse("admin:contracts_agreement_add", query={"client": client.pk} if client else None)
    return [
        Line(
            _("Add a client"),
            _("Give an address or an e-mail, and the language of their reports."),
            client is not None and client.has_address,
            client.get_absolute_url() if client else reverse("admin:clients_client_add"),
            Can.KEEP_CLIENTS,
            stands_alone=True,
        ),
        Line(
            _("Put a specification in force"),
            _("Check a shipped act against the gazette, or enter the limits of a permit."),
            Specification.objects.filter(state=CatalogState.IN_FORCE).exists(),
            page_of_record(own_draft) if own_draft else reverse("admin:catalog_specification_changelist"),
            Can.KEEP_CATALOG,
            stands_alone=True,
        ),
        Line(
            _("Agree the decision rule with the client"),
            _("Draft the agreement, send it, record the answer and put it in force."),
            Agreement.objects.filter(in_force_at__isnull=False).exists(),
            agreement.get_absolute_url() if agreement else new_agreement,
            Can.KEEP_AGREEMENTS,
        ),
    ]


def _first_sample(client: Client | None) -> list[Line]:
    def oldest(state: str) -> Sample | None:
        return Sample.objects.filter(state=state).order_by("pk").first()

    def page(name: str, sample: Sample | None) -> str:
        return reverse(name, args=[sample.pk]) if sample else reverse("samples:list")

    in_testing = oldest(State.TESTING) or oldest(State.REGISTERED)
    submitted, reviewed = oldest(State.IN_REVIEW), oldest(State.REVIEWED)
    return [
        Line(
            _("Register a sample"),
            _("Ask for a statement of conformity on its order."),
            bool(in_testing or submitted or reviewed),
            reverse("samples:register", query={"client": client.pk} if client else None),
            Can.REGISTER_SAMPLES,
        ),
        Line(
            _("Enter its results"),
            _("The verdict appears as you type."),
            Result.objects.exists(),
            page("samples:grid", in_testing),
            Can.ENTER_RESULTS,
        ),
        Line(
            _("Submit the results and have them reviewed"),
            _("The analyst submits them, and a reviewer confirms them."),
            reviewed is not None,
            page("samples:detail", submitted or in_testing),
            Can.REVIEW_RESULTS if submitted else Can.ENTER_RESULTS,
        ),
        Line(
            _("Issue the report"),
            _("A signatory checks the preview and authorises it."),
            False,
            reverse("reports:new", query={"sample": reviewed.pk}) if reviewed else reverse("reports:ready"),
            Can.ISSUE_REPORTS,
        ),
    ]
