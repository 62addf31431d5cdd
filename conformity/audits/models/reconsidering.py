"""Statements that a correction of the engine would change, and so may be nonconforming work (ISO/IEC 17025, 7.10)."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from conformity.audits.models.reviews import Attested
from conformity.samples.models import Sample, SampleVerdict
from conformity.trail.records import AppendOnlyRecord


class Reconsideration(AppendOnlyRecord):
    """It needs no record of an amendment: the sample's later verdict and its report's standing show that."""

    belongs_to = "sample"

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="+", verbose_name=_("sample"))
    stated = models.ForeignKey(SampleVerdict, models.PROTECT, related_name="+")
    verdict = models.CharField(_("verdict today"), max_length=20)
    #: The codes of the engine's corrections.
    corrections = models.JSONField()
    #: For each parameter that differs, its id and the inputs and outputs of its evaluations, then and today.
    differences = models.JSONField()

    class Meta:
        verbose_name = _("statement to reconsider")
        verbose_name_plural = _("statements to reconsider")

    def __str__(self) -> str:
        return str(self.sample)

    def get_absolute_url(self) -> str:
        return reverse("audits:reconsideration", args=[self.pk])


class ReconsiderationSignOff(Attested):
    belongs_to = "reconsideration"
    dated_by = "at"

    reconsideration = models.OneToOneField(Reconsideration, models.PROTECT, related_name="sign_off")
    reason = models.TextField(_("reason"), max_length=4000)

    class Meta:
        verbose_name = _("sign-off of a statement")
        verbose_name_plural = _("sign-offs of statements")

    def __str__(self) -> str:
        return str(self.reconsideration)
