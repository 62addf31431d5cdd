from typing import Self

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.accounts.models import User
from conformity.catalog.models.rules import DecisionRule
from conformity.catalog.models.versions import Part, Versioned
from conformity.language import LANGUAGES
from conformity.library import subject_choices
from conformity.trail.records import RecordQuerySet


def _signer() -> "models.ForeignKey[User | None, User | None]":
    return models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, editable=False, related_name="+")


def _signed(step: str, *states: str) -> models.CheckConstraint:
    signed = models.Q(**{f"{step}_by__isnull": False, f"{step}_at__isnull": False})
    return models.CheckConstraint(condition=~models.Q(state__in=states) | signed, name=f"procedure_{step}_is_signed")


class Procedure(Versioned):
    """The laboratory's controlled document on decision rules (ISO/IEC 17025, 7.8.6 and 8.3).

    Names are kept as they were signed, since a person's name may change while the document may not.
    """

    belongs_to = None

    class Stage(models.TextChoices):
        DRAFT = "draft", pgettext_lazy("catalog document", "draft")
        PREPARED = "prepared", pgettext_lazy("catalog document", "prepared")
        REVIEWED = "reviewed", pgettext_lazy("catalog document", "reviewed")
        APPROVED = "approved", pgettext_lazy("catalog document", "approved")

    unfinished_states = (Stage.DRAFT, Stage.PREPARED, Stage.REVIEWED)

    state = models.CharField(_("state"), max_length=12, choices=Stage, default=Stage.DRAFT, editable=False)
    effective_on = models.DateField(
        _("date of effect"), null=True, blank=True, help_text=_("Leave it empty for the day of approval.")
    )
    accredited_only = models.BooleanField(
        _("statements cover only accredited parameters with numeric limits"), default=False
    )
    retention_years = models.PositiveSmallIntegerField(
        _("retention period, in years"), default=4, validators=[MinValueValidator(1), MaxValueValidator(100)]
    )
    distribution = models.TextField(
        _("distribution list"), blank=True, help_text=_("Who holds a controlled copy, one on each line.")
    )
    changes = models.TextField(_("what changed in this version, and why"), blank=True)
    prepared_by = _signer()
    prepared_name = models.CharField(max_length=410, blank=True, editable=False)
    prepared_at = models.DateTimeField(null=True, editable=False)
    reviewed_by = _signer()
    reviewed_name = models.CharField(max_length=410, blank=True, editable=False)
    reviewed_at = models.DateTimeField(null=True, editable=False)
    reviewed_alone = models.BooleanField(_("reviewed by its author"), default=False, editable=False)
    approved_by = _signer()
    approved_name = models.CharField(max_length=410, blank=True, editable=False)
    approved_at = models.DateTimeField(null=True, editable=False)
    returned_because = models.TextField(_("returned because"), blank=True, editable=False)

    class Meta:
        ordering = ["-version"]
        verbose_name = _("procedure")
        verbose_name_plural = _("procedure versions")
        constraints = [
            models.UniqueConstraint(fields=["version"], name="procedure_version_once"),
            _signed("prepared", "prepared", "reviewed", "approved"),
            _signed("reviewed", "reviewed", "approved"),
            _signed("approved", "approved"),
            models.CheckConstraint(
                condition=~models.Q(state="approved") | models.Q(effective_on__isnull=False), name="procedure_is_dated"
            ),
            models.CheckConstraint(
                condition=models.Q(reviewed_by__isnull=True)
                | models.Q(reviewed_alone=True)
                | ~models.Q(reviewed_by=models.F("prepared_by")),
                name="procedure_reviewer_is_not_author",
            ),
        ]

    def versions(self) -> models.QuerySet[Self]:
        """A laboratory has one procedure, even if its code changes."""
        return RecordQuerySet(type(self))

    @property
    def is_discardable(self) -> bool:
        return self.is_draft and self.version > 1

    @property
    def is_approved(self) -> bool:
        return self.state == self.Stage.APPROVED


class OfferedRule(Part):
    belongs_to = "procedure"

    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="offers")
    rule = models.ForeignKey(DecisionRule, models.PROTECT, related_name="offers")

    class Meta:
        ordering = ["rule_id"]
        verbose_name = _("rule on offer")
        verbose_name_plural = _("rules on offer")
        constraints = [models.UniqueConstraint(fields=["procedure", "rule"], name="rule_offered_once")]

    def __str__(self) -> str:
        return f"{self.procedure}: {self.rule}"


class DefaultRule(Part):
    belongs_to = "procedure"

    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="defaults")
    subject = models.CharField(_("subject"), max_length=40, choices=subject_choices)
    rule = models.ForeignKey(DecisionRule, models.PROTECT, related_name="+", verbose_name=_("decision rule"))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("default rule")
        verbose_name_plural = _("default rules")
        constraints = [models.UniqueConstraint(fields=["procedure", "subject"], name="one_default_for_a_subject")]

    def __str__(self) -> str:
        return f"{self.get_subject_display()}: {self.rule}"


class Wording(Part):
    """The laboratory's own words for one sentence or term of its statements."""

    belongs_to = "procedure"

    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="wordings")
    language = models.CharField(_("language"), max_length=10, choices=LANGUAGES)
    section = models.CharField(max_length=10, choices=[(name, name) for name in ("sentences", "terms")])
    key = models.CharField(max_length=200)
    text = models.TextField(_("wording"))

    class Meta:
        ordering = ["pk"]
        verbose_name = _("wording")
        verbose_name_plural = _("wordings")
        constraints = [
            models.UniqueConstraint(fields=["procedure", "language", "section", "key"], name="reworded_once")
        ]

    def __str__(self) -> str:
        return self.text
