"""What the laboratory keeps to show that it controls its software and its records."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from conformity.audits.models.reviews import Attested


class Validation(Attested):
    """One run of the worked examples on this installation (ISO/IEC 17025, 7.11.2)."""

    belongs_to = None

    #: Pairs of a component and its version.
    versions = models.JSONField()
    checks = models.JSONField()
    credit = models.TextField()
    total = models.PositiveIntegerField(_("values compared"))
    differing = models.PositiveIntegerField(_("values that differ"))

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("validation report")
        verbose_name_plural = _("validation reports")

    def __str__(self) -> str:
        return _("Validation report %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("audits:validation", args=[self.pk])

    @property
    def passed(self) -> bool:
        return self.total > 0 and not self.differing


class Disposal(Attested):
    """An order's papers and copies were disposed of (ISO/IEC 17025, 8.4.2). Its rows stay: the trail covers them."""

    belongs_to = "order"
    dated_by = None

    order = models.OneToOneField("contracts.Order", models.PROTECT, related_name="disposal", verbose_name=_("order"))
    kept_until = models.DateField(_("to be kept until"))
    text = models.TextField(_("what was disposed of, and how"), max_length=4000)

    class Meta:
        verbose_name = _("disposal")
        verbose_name_plural = _("disposals")

    def __str__(self) -> str:
        return str(self.order)
