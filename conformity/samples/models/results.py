from decimal import Decimal
from typing import ClassVar

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity import engine
from conformity.assessment.fields import DETAILS, TYPED_DETAILS, Field
from conformity.documents import Json
from conformity.samples.models.links import link
from conformity.samples.models.samples import Sample
from conformity.trail.records import AppendOnlyRecord, RecordQuerySet


class Change(models.TextChoices):
    ENTER = "enter", pgettext_lazy("result", "entered")
    CORRECT = "correct", pgettext_lazy("result", "corrected")
    RETRACT = "retract", pgettext_lazy("result", "retracted")
    RETEST = "retest", pgettext_lazy("result", "test repeated")


class Origin(models.TextChoices):
    """ISO/IEC 17025, 7.8.2.1 p) and 7.8.2.2."""

    OWN = "own", _("this laboratory")
    OTHER_LABORATORY = "other-laboratory", _("another laboratory")
    CLIENT = "client", _("supplied by the client")


class UncertaintySource(models.TextChoices):
    METHOD = "method", _("from the method")
    GIVEN = "given", _("given with the result")
    OVERRIDE = "override", _("in place of the method's")


class ResultQuerySet(RecordQuerySet["Result"]):
    def latest_revisions(self) -> "ResultQuerySet":
        """With retractions, and repeated tests that are still awaited."""
        return self.filter(~models.Exists(Result.objects.filter(replaces=models.OuterRef("pk"))))

    def current(self) -> "ResultQuerySet":
        return self.latest_revisions().exclude(value="")


class Result(AppendOnlyRecord):
    """One revision of one replicate. A retraction has no value, nor has a repeated test until it is done."""

    belongs_to = "sample"
    dated_by = "entered_at"

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="results", db_index=False)
    parameter = link("catalog.Parameter", verbose_name=_("parameter"))
    replicate = models.PositiveIntegerField(_("replicate"), default=1)
    revision = models.PositiveIntegerField(_("revision"), default=1)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replaced_by")
    change = models.CharField(max_length=8, choices=Change, default=Change.ENTER)
    reason = models.TextField(_("reason"), blank=True)

    text = models.CharField(_("result as typed"), max_length=200, blank=True)
    #: As the engine reads it back: a decimal point, no exponent, answers in English.
    value = models.TextField(_("result"), blank=True)
    value_kind = models.CharField(max_length=12)
    #: For sorting and charts only: the number, or a censored result's bound.
    magnitude = models.FloatField(null=True)
    unit = models.CharField(_("unit"), max_length=60, blank=True)
    uncertainty = models.TextField(_("expanded uncertainty"), blank=True)
    k = models.TextField(_("coverage factor"), blank=True)
    dof = models.TextField(_("degrees of freedom"), blank=True)
    uncertainty_source = models.CharField(max_length=8, choices=UncertaintySource, blank=True)
    reporting_limit = models.TextField(_("reporting limit"), blank=True)
    counting_limit = models.TextField(_("upper counting limit"), blank=True)
    #: One on each line, besides the sample's.
    conditions = models.TextField(_("conditions"), blank=True)
    oxygen = models.TextField(_("oxygen, per cent"), blank=True)
    oxygen_corrected = models.BooleanField(_("already corrected to the reference oxygen"), default=False)
    measured_at = models.DateTimeField(_("time of measurement"), null=True)

    method = link("catalog.Method", null=True, verbose_name=_("method"))
    accredited = models.BooleanField(_("accredited"), default=False)
    origin = models.CharField(_("measured by"), max_length=16, choices=Origin, default=Origin.OWN)
    provider = models.CharField(_("other laboratory and its method"), max_length=300, blank=True)
    comment = models.TextField(_("comment"), blank=True)
    method_deviation = models.TextField(_("deviation from the method"), blank=True)

    analyst = link(settings.AUTH_USER_MODEL, verbose_name=_("analyst"))
    entered_at = models.DateTimeField(_("time of entry"))
    source = link("trail.StoredFile", null=True, verbose_name=_("source file"))
    source_row = models.PositiveIntegerField(null=True)
    #: The sender's own name for this result. A sample takes each key once, so a retry adds nothing.
    key = models.CharField(max_length=200, blank=True)

    objects: ClassVar = ResultQuerySet.as_manager()

    class Meta:
        verbose_name = _("result")
        verbose_name_plural = _("results")
        indexes = [
            models.Index(fields=["parameter", "id"], name="result_by_parameter"),
            models.Index(fields=["id"], condition=Q(uncertainty_source="override"), name="result_overrides_u"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["sample", "parameter", "replicate", "revision"], name="result_once"),
            models.UniqueConstraint(fields=["sample", "key"], condition=~Q(key=""), name="result_key_once"),
            models.CheckConstraint(
                condition=Q(revision=1, replaces__isnull=True, change="enter")
                | Q(revision__gt=1, replaces__isnull=False),
                name="result_revision_replaces_one",
            ),
            models.CheckConstraint(condition=Q(change="enter") | ~Q(reason=""), name="result_change_has_reason"),
            models.CheckConstraint(
                condition=Q(change="retest")
                | Q(change="retract", value="")
                | (Q(change__in=["enter", "correct"]) & ~Q(value="")),
                name="result_has_value",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.sample}, {self.parameter}: {self.text or self.get_change_display()}"

    @property
    def ref(self) -> str:
        """Names this revision within its sample, in an evaluation's inputs."""
        return f"{self.parameter_id}.{self.replicate}.{self.revision}"

    @property
    def is_awaited(self) -> bool:
        return self.change == Change.RETEST and not self.value

    @property
    def has_own_uncertainty(self) -> bool:
        return self.uncertainty_source in (UncertaintySource.GIVEN, UncertaintySource.OVERRIDE)

    @property
    def parsed(self) -> engine.Value:
        if self.value_kind == engine.ValueKind.QUALITATIVE:
            return engine.Value(engine.ValueKind.QUALITATIVE, answer=self.value)
        return engine.parse_value(self.value, decimal="point")

    @property
    def expanded_uncertainty(self) -> engine.Uncertainty | None:
        return engine.parse_uncertainty(self.uncertainty, self.k, self.dof, decimal="point")

    @property
    def details(self) -> Json:
        """Those that it has."""
        return {name: parse(text, "point") for name, parse in DETAILS.items() if (text := getattr(self, name))}

    @property
    def typed_details(self) -> list[tuple[Field, str]]:
        return [(each, text) for each in TYPED_DETAILS if (text := getattr(self, each.name))]

    def measurement(self, slug: str = "") -> engine.Measurement:
        """The result as the engine takes it. Give the parameter's slug to save a query."""
        own = self.expanded_uncertainty
        of_method = own if self.uncertainty_source == UncertaintySource.METHOD else None
        return engine.Measurement(
            slug or self.parameter.slug,
            self.parsed,
            self.unit,
            None if of_method else own,
            self.ref,
            conditions=tuple(self.conditions.splitlines()),
            counting_limit=Decimal(self.counting_limit) if self.counting_limit else None,
            method_uncertainty=(engine.UncertaintyRange(of_method),) if of_method else (),
            oxygen_corrected=self.oxygen_corrected,
            accredited=self.accredited,
            **self.details,
        )


class SignOff(AppendOnlyRecord):
    """A submission or review of one revision of a result (ISO/IEC 17025, 7.8.1.1). The latest one counts."""

    belongs_to = "result"
    dated_by = "at"

    class Step(models.TextChoices):
        SUBMITTED = "submitted", pgettext_lazy("result", "submitted")
        REVIEWED = "reviewed", pgettext_lazy("result", "reviewed")
        RETURNED = "returned", pgettext_lazy("result", "returned")

    result = models.ForeignKey(Result, models.PROTECT, related_name="sign_offs")
    step = models.CharField(max_length=10, choices=Step)
    own_work = models.BooleanField(_("reviewed by the person who entered it"), default=False)
    comment = models.TextField(_("comment"), blank=True)
    by = link(settings.AUTH_USER_MODEL)
    at = models.DateTimeField()

    class Meta:
        verbose_name = _("submission or review")
        verbose_name_plural = _("submissions and reviews")
        indexes = [models.Index(fields=["id"], condition=Q(own_work=True), name="review_of_own_work")]
        constraints = [
            models.CheckConstraint(condition=~Q(step="returned", comment=""), name="returned_result_has_comment")
        ]

    def __str__(self) -> str:
        return f"{self.result} ({self.get_step_display()})"
