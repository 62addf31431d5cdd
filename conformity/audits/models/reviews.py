"""What an audit leaves on record (ISO/IEC 17025, 8.8)."""

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.samples.models.links import link
from conformity.trail import clock
from conformity.trail.records import AppendOnlyRecord


class Attested(AppendOnlyRecord):
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField(_("time"), default=clock.now)

    class Meta:
        abstract = True


class Remark(Attested):
    """It names any record as the trail does."""

    kind = models.CharField(max_length=60, blank=True)
    record_id = models.BigIntegerField(null=True)

    class Meta:
        abstract = True

    @property
    def about(self) -> str:
        return f"{self.kind}:{self.record_id}" if self.kind else ""


class Pick(Attested):
    """A random pick of samples, with all that it takes to draw it again."""

    belongs_to = None

    purpose = models.CharField(_("purpose of the audit"), max_length=200)
    sampled_from = models.DateField(_("sampled from"))
    sampled_to = models.DateField(_("sampled until"))
    client = link("clients.Client", null=True, blank=True, verbose_name=_("client"))
    size = models.PositiveSmallIntegerField(_("number of samples"))
    seed = models.CharField(_("seed"), max_length=60)
    #: Samples that were registered or revised after this revision do not change the draw.
    last_revision = models.BigIntegerField()
    population = models.PositiveIntegerField(_("samples to pick from"))
    numbers = models.JSONField(_("samples picked"))

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("random pick")
        verbose_name_plural = _("random picks")
        constraints = [models.CheckConstraint(condition=Q(sampled_from__lte=F("sampled_to")), name="pick_period")]

    def __str__(self) -> str:
        return self.purpose

    def get_absolute_url(self) -> str:
        return reverse("audits:pick", args=[self.pk])


class RecordReview(Remark):
    belongs_to = None

    comment = models.TextField(_("comment"), blank=True, max_length=4000)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("auditor's review")
        verbose_name_plural = _("auditors' reviews")
        indexes = [models.Index(fields=["kind", "record_id"], name="review_by_record")]

    def __str__(self) -> str:
        return str(self.by)


class Finding(Remark):
    belongs_to = None

    class Grade(models.TextChoices):
        NONCONFORMITY = "nonconformity", pgettext_lazy("finding", "nonconformity")
        OBSERVATION = "observation", pgettext_lazy("finding", "observation")
        IMPROVEMENT = "improvement", pgettext_lazy("finding", "opportunity for improvement")

    grade = models.CharField(_("kind of finding"), max_length=15, choices=Grade)
    clause = models.CharField(_("clause of the standard or procedure"), max_length=100, blank=True)
    text = models.TextField(_("what was found"), max_length=4000)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("finding")
        verbose_name_plural = _("findings")
        indexes = [models.Index(fields=["kind", "record_id"], name="finding_by_record")]
        constraints = [models.CheckConstraint(condition=~Q(text=""), name="finding_has_text")]

    def __str__(self) -> str:
        return _("Finding %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("audits:finding", args=[self.pk])


class FindingAnswer(Attested):
    belongs_to = "finding"

    finding = models.ForeignKey(Finding, models.PROTECT, related_name="answers", verbose_name=_("finding"))
    text = models.TextField(_("cause, and what was done about it"), max_length=4000)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("answer to a finding")
        verbose_name_plural = _("answers to findings")
        constraints = [models.CheckConstraint(condition=~Q(text=""), name="answer_to_finding_has_text")]

    def __str__(self) -> str:
        return str(self.finding)
