"""Issued reports and what became of them. Nothing here is ever changed or deleted."""

import json
from functools import cached_property
from pathlib import Path

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.documents import Json
from conformity.language import LANGUAGES
from conformity.samples.models.links import link
from conformity.trail.records import AppendOnlyRecord, RecordQuerySet


class Standing(models.TextChoices):
    CURRENT = "current", pgettext_lazy("report", "current")
    AMENDED = "amended", pgettext_lazy("report", "amended")
    WITHDRAWN = "withdrawn", pgettext_lazy("report", "withdrawn")


class Signature(AppendOnlyRecord):
    """A signatory's authorisation of one exact content (ISO/IEC 17025, 7.8.1.1 and 7.8.2.1 o)."""

    belongs_to = "order"
    stands_alone = True
    dated_by = None

    order = models.ForeignKey("contracts.Order", models.PROTECT, related_name="+", verbose_name=_("order"))
    #: The samples and the signatory's choices, from which the content is composed again at issue.
    draft = models.JSONField()
    #: Of the content and of the records behind it. Issuing is refused if it no longer comes out the same.
    digest = models.CharField(max_length=64)
    by = link(settings.AUTH_USER_MODEL)
    name = models.CharField(_("full name"), max_length=200)
    job_title = models.CharField(_("job title"), max_length=200, blank=True)
    meaning = models.CharField(_("meaning of the signature"), max_length=300)
    at = models.DateTimeField(_("time"), db_index=True)

    class Meta:
        verbose_name = _("authorisation of a report")
        verbose_name_plural = _("authorisations of reports")

    def __str__(self) -> str:
        return f"{self.order}: {self.name}"


def is_current(report: str) -> Q:
    """That the report in this column is neither amended nor withdrawn."""
    own = models.OuterRef(report)
    return Q(~models.Exists(Report.objects.filter(amends=own)), ~models.Exists(Withdrawal.objects.filter(report=own)))


class ReportQuerySet(RecordQuerySet["Report"]):
    def standing(self, standing: str) -> "ReportQuerySet":
        amended = Q(pk__in=Report.objects.filter(amends__gt=0).values("amends"))
        withdrawn = Q(pk__in=Withdrawal.objects.values("report"))
        conditions = {
            Standing.CURRENT: is_current("pk"),
            Standing.AMENDED: amended,
            Standing.WITHDRAWN: withdrawn & ~amended,
        }
        return self.filter(conditions[Standing(standing)])

    def current(self) -> "ReportQuerySet":
        return self.standing(Standing.CURRENT)

    def listed(self) -> "ReportQuerySet":
        """Newest first, with all that a list shows and without the bulky content."""
        related = self.select_related("order__client", "signature", "pdf", "amends", "amendment", "withdrawal")
        return related.defer("content", "amends__content", "amendment__content").order_by("-pk")


class Report(AppendOnlyRecord):
    belongs_to = "order"
    stands_alone = True
    dated_by = "issued_at"

    number = models.CharField(_("number"), max_length=60, unique=True)
    order = models.ForeignKey("contracts.Order", models.PROTECT, related_name="reports", verbose_name=_("order"))
    language = models.CharField(_("language"), max_length=10, choices=LANGUAGES)
    #: ISO/IEC 17025, 7.8.8: an amendment is a whole new report that names the one it replaces.
    amends = models.OneToOneField(
        "self", models.PROTECT, null=True, related_name="amendment", verbose_name=_("replaces report")
    )
    reason = models.TextField(_("reason"), blank=True)
    signature = models.OneToOneField(Signature, models.PROTECT, related_name="report")
    # JSON as text, because PostgreSQL would reorder a JSON column.
    content = models.TextField(_("content"))
    pdf = link("trail.StoredFile")
    #: Whose certificate signed the PDF; empty if none did.
    certificate = models.CharField(_("signing certificate"), max_length=500, blank=True)
    #: The trail's last hash before the issue, which so leaves the laboratory on every report.
    checkpoint = models.CharField(_("checkpoint"), max_length=64)
    #: The part of the public page's address that cannot be guessed.
    token = models.CharField(max_length=32, unique=True)
    issued_by = link(settings.AUTH_USER_MODEL)
    issued_at = models.DateTimeField(_("time of issue"))
    #: In the laboratory's time zone.
    issued_on = models.DateField(_("date of issue"), db_index=True)

    objects = ReportQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("report")
        verbose_name_plural = _("reports")
        constraints = [
            models.CheckConstraint(condition=~Q(number=""), name="report_is_numbered"),
            models.CheckConstraint(condition=Q(amends__isnull=True) | ~Q(reason=""), name="amendment_has_reason"),
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("reports:detail", args=[self.pk])

    @cached_property
    def data(self) -> Json:
        """The content that the PDF was typeset from."""
        content: Json = json.loads(self.content)
        return content

    @property
    def standing(self) -> Standing:
        """A withdrawn report that was later replaced counts as amended, which leads its reader to the new one."""
        if hasattr(self, "amendment"):
            return Standing.AMENDED
        return Standing.WITHDRAWN if hasattr(self, "withdrawal") else Standing.CURRENT


class ReportedSample(AppendOnlyRecord):
    """The very records of one sample that a report rests on."""

    belongs_to = "sample"

    report = models.ForeignKey(Report, models.PROTECT, related_name="items", db_index=False)
    sample = models.ForeignKey("samples.Sample", models.PROTECT, related_name="reported", verbose_name=_("sample"))
    revision = link("samples.SampleRevision")
    verdict = link("samples.SampleVerdict", null=True)
    evaluation_ids = models.JSONField(default=list)
    result_ids = models.JSONField(default=list)
    #: The sample's newest revision of any result, retractions included. A later one outdates the report.
    last_result = link("samples.Result", null=True)
    #: While the sample's own stamp is the same, nothing else needs comparing.
    stamp = models.PositiveIntegerField()

    class Meta:
        verbose_name = _("reported sample")
        verbose_name_plural = _("reported samples")
        constraints = [models.UniqueConstraint(fields=["report", "sample"], name="sample_once_in_a_report")]

    def __str__(self) -> str:
        return f"{self.report}: {self.sample}"


class Withdrawal(AppendOnlyRecord):
    belongs_to = "report"
    dated_by = "at"

    report = models.OneToOneField(Report, models.PROTECT, related_name="withdrawal")
    reason = models.TextField(_("reason"))
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("withdrawal of a report")
        verbose_name_plural = _("withdrawals of reports")
        constraints = [models.CheckConstraint(condition=~Q(reason=""), name="withdrawal_has_reason")]

    def __str__(self) -> str:
        return str(self.report)


class Dispatch(AppendOnlyRecord):
    """A report that was handed to the mail server."""

    belongs_to = "report"
    dated_by = None

    report = models.ForeignKey(Report, models.PROTECT, related_name="dispatches")
    address = models.EmailField(_("e-mail"))
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("dispatch of a report")
        verbose_name_plural = _("dispatches of reports")

    def __str__(self) -> str:
        return f"{self.report}: {self.address}"


class Certificate(AppendOnlyRecord):
    """The latest one signs the PDFs; one with no fingerprint ends signing. Its key lies in the data folder."""

    belongs_to = None

    fingerprint = models.CharField(_("fingerprint"), max_length=64, blank=True)
    subject = models.CharField(_("issued to"), max_length=500, blank=True)
    issuer = models.CharField(_("issued by"), max_length=500, blank=True)
    is_self_signed = models.BooleanField(_("self-signed"), default=False)
    valid_from = models.DateTimeField(_("valid from"), null=True)
    valid_to = models.DateTimeField(_("valid to"), null=True)
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("signing certificate")
        verbose_name_plural = _("signing certificates")

    def __str__(self) -> str:
        return self.subject

    @classmethod
    def in_use(cls) -> "Certificate | None":
        latest = cls.objects.order_by("-pk").first()
        return latest if latest and latest.fingerprint else None

    @property
    def key_path(self) -> Path:
        return Path(settings.DATA_FOLDER, "keys", f"signing-{self.fingerprint}.pem")
