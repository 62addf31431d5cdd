from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.library import subject_choices
from conformity.samples.models.links import link
from conformity.trail.records import AppendOnlyRecord, Record


class State(models.TextChoices):
    REGISTERED = "registered", pgettext_lazy("sample", "registered")
    TESTING = "testing", pgettext_lazy("sample", "in testing")
    IN_REVIEW = "in-review", pgettext_lazy("sample", "in review")
    REVIEWED = "reviewed", pgettext_lazy("sample", "reviewed")
    REJECTED = "rejected", pgettext_lazy("sample", "rejected")


class Receipt(models.TextChoices):
    """ISO/IEC 17025, 7.4.3."""

    FIT = "fit", pgettext_lazy("sample", "fit for testing")
    DEVIATION = "deviation", pgettext_lazy("sample", "accepted with a deviation")
    REJECTED = "rejected", pgettext_lazy("sample", "rejected")


class Sample(Record):
    """An order and a number, which never change. The other columns only sum up its records, for lists."""

    belongs_to = "order"
    stands_alone = True
    #: What the services keep up to date with every write.
    summary = ("revision", "state", "verdict", "awaits_results", "awaits_review", "awaits_agreement", "due_on", "stamp")
    untracked = frozenset({*summary, "reported_stamp"})

    order = models.ForeignKey("contracts.Order", models.PROTECT, related_name="samples", verbose_name=_("order"))
    number = models.CharField(_("number"), max_length=60, unique=True)

    #: Empty only inside the step that registers the sample, until its first revision has been inserted.
    revision: "models.OneToOneField[SampleRevision | None, SampleRevision]" = models.OneToOneField(  # type: ignore[misc]
        "SampleRevision", models.PROTECT, null=True, related_name="+"
    )
    state = models.CharField(_("state"), max_length=12, choices=State, default=State.REGISTERED)
    verdict = models.CharField(_("verdict"), max_length=20, blank=True)
    awaits_results = models.BooleanField(default=False)
    awaits_review = models.BooleanField(default=False)
    awaits_agreement = models.BooleanField(default=False)
    #: Empty once the sample is reviewed or rejected.
    due_on = models.DateField(_("due date"), null=True)
    #: Rises with every write, so that work done outside a step can tell whether it still holds.
    stamp = models.PositiveIntegerField(default=0)
    #: The stamp at which a current report covers it, if one does. The reports keep it.
    reported_stamp = models.PositiveIntegerField(null=True)

    class Meta:
        verbose_name = _("sample")
        verbose_name_plural = _("samples")
        indexes = [
            models.Index(fields=["state", "id"], name="sample_by_state"),
            models.Index(fields=["verdict", "id"], name="sample_by_verdict"),
            models.Index(fields=["id"], condition=Q(awaits_results=True), name="sample_awaits_results"),
            models.Index(fields=["id"], condition=Q(awaits_review=True), name="sample_awaits_review"),
            models.Index(fields=["id"], condition=Q(awaits_agreement=True), name="sample_awaits_agreement"),
            models.Index(fields=["due_on", "id"], condition=Q(due_on__isnull=False), name="sample_is_due"),
            models.Index(
                fields=["id"], condition=Q(state="reviewed", reported_stamp__isnull=True), name="sample_awaits_report"
            ),
            models.Index(fields=["id"], condition=Q(stamp__gt=F("reported_stamp")), name="sample_changed_since_report"),
        ]
        constraints = [models.CheckConstraint(condition=~Q(number=""), name="sample_is_numbered")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("samples:detail", args=[self.pk])


class SampleRevision(AppendOnlyRecord):
    """What the sample is and what is asked of it (ISO/IEC 17025, 7.3.3, 7.4 and 7.8.2.1)."""

    belongs_to = "sample"
    dated_by = "at"

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="revisions", db_index=False)
    number = models.PositiveIntegerField(_("revision"), default=1)
    subject = models.CharField(_("subject"), max_length=40, choices=subject_choices)
    point = models.ForeignKey(
        "clients.SamplingPoint",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        db_index=False,
        verbose_name=_("sampling point"),
    )
    description = models.CharField(_("description of the item"), max_length=500, blank=True)
    label = models.CharField(_("client's identification"), max_length=200, blank=True)
    requested = models.JSONField(_("requested parameters"), default=list, blank=True)
    conditions = models.JSONField(_("conditions"), default=list, blank=True)
    receipt = models.CharField(_("state on receipt"), max_length=10, choices=Receipt, default=Receipt.FIT)
    receipt_note = models.TextField(_("what was wrong on receipt"), blank=True)
    #: In the laboratory's time zone. It picks among dated limits, and places the sample in every list.
    sampled_on = models.DateField(_("date of sampling"), db_index=True)
    sampled_at = models.DateTimeField(_("time of sampling"), null=True, blank=True)
    sampling_date_known = models.BooleanField(default=True)
    sampled_by = models.CharField(_("sampled by"), max_length=200, blank=True)
    sampled_by_laboratory = models.BooleanField(_("sampled by the laboratory"), default=False)
    sampling_method = models.CharField(_("sampling plan and method"), max_length=300, blank=True)
    received_at = models.DateTimeField(_("time of receipt"))
    tested_from = models.DateTimeField(_("testing began"), null=True, blank=True)
    tested_to = models.DateTimeField(_("testing ended"), null=True, blank=True)
    due_on = models.DateField(_("due date"), null=True, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField()

    class Meta:
        verbose_name = _("revision of a sample")
        verbose_name_plural = _("revisions of samples")
        indexes = [
            models.Index(fields=["point", "sampled_on"], name="revision_by_point"),
            models.Index(fields=["sample"], condition=Q(number__gt=1), name="sample_was_revised"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["sample", "number"], name="sample_revision_once"),
            models.CheckConstraint(condition=Q(number=1) | ~Q(reason=""), name="sample_revision_has_reason"),
            models.CheckConstraint(condition=Q(receipt="fit") | ~Q(receipt_note=""), name="unfit_sample_has_note"),
            models.CheckConstraint(condition=Q(tested_from__lte=F("tested_to")), name="testing_begins_first"),
        ]

    def __str__(self) -> str:
        return f"{self.sample} ({self.number})"


class Start(AppendOnlyRecord):
    """The start of testing. It has a reason when no agreement covered the sample and it could not wait."""

    belongs_to = "sample"
    dated_by = "at"

    sample = models.OneToOneField(Sample, models.PROTECT, related_name="start")
    by_first_result = models.BooleanField(default=False)
    reason = models.TextField(_("reason"), blank=True)
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField()

    class Meta:
        verbose_name = _("start of testing")
        verbose_name_plural = _("starts of testing")
        indexes = [models.Index(fields=["id"], condition=~Q(reason=""), name="start_without_agreement")]

    def __str__(self) -> str:
        return str(self.sample)
