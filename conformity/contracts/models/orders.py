from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from conformity.clients.models import Client
from conformity.contracts.models.agreements import Agreement
from conformity.trail import clock
from conformity.trail.records import AppendOnlyRecord, Record


class Order(Record):
    belongs_to = None
    dated_by = "registered_at"

    client = models.ForeignKey(Client, models.PROTECT, related_name="orders", verbose_name=_("client"))
    number = models.CharField(_("number"), max_length=60, unique=True)
    reference = models.CharField(_("client's reference"), max_length=200, blank=True)
    statement_requested = models.BooleanField(_("statement of conformity requested"))
    requested_at = models.DateTimeField(_("statement requested at"), null=True, blank=True)
    agreement = models.ForeignKey(
        Agreement, models.PROTECT, null=True, blank=True, related_name="orders", verbose_name=_("agreement")
    )
    registered_at = models.DateTimeField(_("registered at"), default=clock.now)
    registered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    testing_started_at = models.DateTimeField(_("testing began at"), null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("order")
        verbose_name_plural = _("orders")
        constraints = [
            models.CheckConstraint(
                condition=Q(statement_requested=True, requested_at__isnull=False)
                | Q(statement_requested=False, requested_at=None, agreement=None),
                name="order_request_is_dated",
            )
        ]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("samples:order", args=[self.pk])

    @property
    def is_frozen(self) -> bool:
        return self.testing_started_at is not None


class Deviation(AppendOnlyRecord):
    """A request, agreement or rule dated after testing began. Auditors and reports show each one."""

    belongs_to = "order"
    dated_by = "at"

    class Kind(models.TextChoices):
        LATE_REQUEST = "late-request", _("The statement of conformity was requested after testing began.")
        LATE_AGREEMENT = "late-agreement", _("The decision rule was agreed after testing began.")
        AGREEMENT_CHANGED = "agreement-changed", _("The agreement was changed after testing began.")
        RULE_CHANGED = "rule-changed", _("The decision rule was changed after testing began.")

    order = models.ForeignKey(Order, models.PROTECT, related_name="deviations", verbose_name=_("order"))
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    reason = models.TextField(_("reason"), blank=True)
    previous_agreement = models.ForeignKey(Agreement, models.PROTECT, null=True, blank=True, related_name="+")
    agreement = models.ForeignKey(Agreement, models.PROTECT, null=True, blank=True, related_name="deviations")
    at = models.DateTimeField(_("time"), default=clock.now)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        verbose_name = _("deviation")
        verbose_name_plural = _("deviations")

    def __str__(self) -> str:
        sentences = [self.get_kind_display()]
        if self.previous_agreement_id:
            names = {"before": self.previous_agreement, "after": self.agreement}
            sentences.append(_("Before: %(before)s. Now: %(after)s.") % names)
        if self.reason:
            sentences.append(_("Reason: %(reason)s") % {"reason": self.reason})
        return " ".join(sentences)
