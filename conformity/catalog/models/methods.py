import datetime as dt
from decimal import Decimal

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from conformity import engine
from conformity.catalog.models.parameters import Parameter
from conformity.catalog.models.versions import Confirmed, Part, one_line_of_versions
from conformity.catalog.ranges import stored_ranges
from conformity.trail.records import Record


class Method(Confirmed):
    belongs_to = None

    title = models.CharField(_("title"), max_length=300)
    standard = models.CharField(
        _("standard"), max_length=200, blank=True, help_text=_("As reports cite it, such as EN ISO 17294-2:2023.")
    )
    subjects = models.JSONField(_("subjects"), default=list, blank=True)

    class Meta:
        ordering = ["code", "-version"]
        verbose_name = _("method")
        verbose_name_plural = _("methods")
        constraints = one_line_of_versions("method")

    @property
    def citation(self) -> str:
        return self.standard or self.code

    def suits(self, subject: str) -> bool:
        return not (subject and self.subjects) or subject in self.subjects


class MethodParameter(Part):
    """What a method achieves for one parameter. Every figure is in ``unit``."""

    belongs_to = "method"

    method = models.ForeignKey(Method, models.PROTECT, related_name="parameters")
    parameter = models.ForeignKey(Parameter, models.PROTECT, related_name="methods", verbose_name=_("parameter"))
    unit = models.CharField(_("unit"), max_length=60, blank=True)
    detection_limit = models.CharField(_("detection limit"), max_length=60, blank=True)
    reporting_limit = models.CharField(_("reporting limit"), max_length=60, blank=True)
    counting_limit = models.CharField(_("upper counting limit"), max_length=60, blank=True)
    uncertainty = models.TextField(_("expanded uncertainty"), blank=True)
    k = models.CharField(_("coverage factor"), max_length=20, default="2")
    dof = models.CharField(_("degrees of freedom"), max_length=20, blank=True)
    accredited_from = models.DateField(_("accredited from"), null=True, blank=True)
    accredited_to = models.DateField(_("accredited to"), null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("parameter of a method")
        verbose_name_plural = _("parameters of the method")
        constraints = [
            models.UniqueConstraint(fields=["method", "parameter"], name="method_parameter_once"),
            models.CheckConstraint(
                condition=models.Q(accredited_to__isnull=True)
                | models.Q(accredited_from__isnull=False, accredited_from__lte=models.F("accredited_to")),
                name="accreditation_begins_first",
                violation_error_message=_("Give the day on which accreditation began, no later than its last day."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.method}: {self.parameter}"

    @property
    def ranges(self) -> tuple[engine.UncertaintyRange, ...]:
        return stored_ranges(self.uncertainty, self.k, self.dof)

    @property
    def reporting_bound(self) -> Decimal | None:
        """What "not detected" is below: the reporting limit, or else the detection limit."""
        text = self.reporting_limit or self.detection_limit
        return Decimal(text) if text else None

    @property
    def counting_bound(self) -> Decimal | None:
        return Decimal(self.counting_limit) if self.counting_limit else None

    def is_accredited_on(self, date: dt.date) -> bool:
        return self.accredited_from is not None and self.accredited_from <= date <= (self.accredited_to or date)


class Authorisation(Record):
    """Leave to perform a method (ISO/IEC 17025, 6.2.6). It names the method's code, and so outlives its versions."""

    belongs_to = None

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="authorisations", verbose_name=_("analyst")
    )
    method_code = models.CharField(_("method"), max_length=80)
    valid_to = models.DateField(_("valid to"), null=True, blank=True)
    granted_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("authorised by")
    )
    granted_at = models.DateTimeField(_("authorised on"))
    withdrawn_at = models.DateTimeField(_("withdrawn on"), null=True, blank=True)

    class Meta:
        ordering = ["method_code", "pk"]
        verbose_name = _("authorisation for a method")
        verbose_name_plural = _("authorisations for methods")
        constraints = [
            models.UniqueConstraint(
                fields=["user", "method_code"], condition=models.Q(withdrawn_at__isnull=True), name="authorised_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.user}: {self.method_code}"
