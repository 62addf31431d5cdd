import datetime as dt
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.catalog.models import DecisionRule, Parameter, Procedure, Specification
from conformity.clients.models import Client, SamplingPoint
from conformity.language import LANGUAGES
from conformity.library import subject_choices
from conformity.trail import clock
from conformity.trail.records import Record


class State(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("agreement", "draft")
    SENT = "sent", pgettext_lazy("agreement", "sent")
    ACCEPTED = "accepted", pgettext_lazy("agreement", "accepted")
    DECLINED = "declined", pgettext_lazy("agreement", "declined")
    IN_FORCE = "in-force", pgettext_lazy("agreement", "in force")
    SUPERSEDED = "superseded", pgettext_lazy("agreement", "superseded")
    EXPIRED = "expired", pgettext_lazy("agreement", "expired")
    ENDED = "ended", pgettext_lazy("agreement", "ended")
    WITHDRAWN = "withdrawn", pgettext_lazy("agreement", "withdrawn")


#: A version on its way to being in force.
OPEN_STATES = (State.DRAFT, State.SENT, State.ACCEPTED)
_ONCE_IN_FORCE = (State.IN_FORCE, State.SUPERSEDED, State.EXPIRED, State.ENDED)


class Origin(models.TextChoices):
    SPECIFICATION = "specification", _("prescribed by the specification")
    CLIENT = "client", _("chosen by the client")
    PROPOSAL = "proposal", _("proposed by the laboratory")
    DEFAULT = "default", _("the laboratory's default for the subject")


#: By whether statements give the rule's risk, and whether they give each result's.
RISK_SHOWN = {
    (True, False): _("the rule's highest risk"),
    (False, True): _("each result's own risk"),
    (True, True): _("the rule's highest risk, and each result's own"),
    (False, False): _("not stated"),
}


class Agreement(Record):
    """One version of what a client and the laboratory agree before testing (ISO/IEC 17025, 7.1.3)."""

    belongs_to = None

    code = models.CharField(_("code"), max_length=60)
    version = models.PositiveIntegerField(_("version"), default=1)
    client = models.ForeignKey(Client, models.PROTECT, related_name="agreements", verbose_name=_("client"))
    is_standing = models.BooleanField(_("standing contract"), default=True)
    valid_from = models.DateField(_("valid from"))
    valid_to = models.DateField(_("valid until"), null=True, blank=True)
    state = models.CharField(_("state"), max_length=12, choices=State, default=State.DRAFT)
    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="agreements", verbose_name=_("procedure"))
    language = models.CharField(_("language"), max_length=10, choices=LANGUAGES)
    terms = models.TextField(_("further terms"), blank=True)
    change_reason = models.TextField(_("reason for the change"), blank=True)
    tested_orders: "models.ManyToManyField[Any, Any]" = models.ManyToManyField(
        "Order", blank=True, related_name="offered_agreements", verbose_name=_("orders already tested")
    )
    risk_analysis = models.JSONField(_("risk analysis"), null=True, blank=True)
    document = models.JSONField(_("text sent to the client"), null=True, blank=True)
    review_warnings = models.JSONField(_("warnings at the review"), default=list, blank=True)
    created_at = models.DateTimeField(_("drafted at"), default=clock.now)
    sent_at = models.DateTimeField(_("sent at"), null=True, blank=True)
    answered_at = models.DateTimeField(_("answer recorded at"), null=True, blank=True)
    in_force_at = models.DateTimeField(_("put in force at"), null=True, blank=True)
    closed_at = models.DateTimeField(_("closed at"), null=True, blank=True)
    approved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("put in force by"),
    )

    class Meta:
        ordering = ["code", "-version"]
        verbose_name = _("agreement")
        verbose_name_plural = _("agreements")
        constraints = [
            models.UniqueConstraint(fields=["code", "version"], name="agreement_version"),
            models.UniqueConstraint(fields=["code"], condition=Q(state=State.IN_FORCE), name="one_agreement_in_force"),
            models.UniqueConstraint(fields=["code"], condition=Q(state__in=OPEN_STATES), name="one_open_agreement"),
            models.CheckConstraint(
                condition=Q(valid_to=None) | Q(valid_to__gte=F("valid_from")), name="agreement_period"
            ),
            models.CheckConstraint(
                condition=~Q(state__in=_ONCE_IN_FORCE)
                | Q(sent_at__isnull=False, answered_at__isnull=False, in_force_at__isnull=False),
                name="agreement_answered_before_force",
            ),
        ]

    def __str__(self) -> str:
        return _("%(code)s, version %(version)s") % {"code": self.code, "version": self.version}

    def get_absolute_url(self) -> str:
        return reverse("admin:contracts_agreement_change", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in OPEN_STATES

    def is_over_on(self, day: dt.date) -> bool:
        return self.valid_to is not None and day > self.valid_to


class AgreementLine(Record):
    """How samples of one subject are judged. A line for one sampling point wins over the subject's general line."""

    belongs_to = "agreement"

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="lines", verbose_name=_("agreement"))
    subject = models.CharField(_("subject"), max_length=40, choices=subject_choices)
    point = models.ForeignKey(
        SamplingPoint, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("sampling point")
    )
    specification = models.ForeignKey(
        Specification, models.PROTECT, related_name="agreement_lines", verbose_name=_("specification")
    )
    parameters = models.JSONField(_("parameters"), default=list, blank=True)
    rule = models.ForeignKey(
        DecisionRule, models.PROTECT, related_name="agreement_lines", verbose_name=_("decision rule")
    )
    rule_origin = models.CharField(_("origin of the rule"), max_length=15, choices=Origin)
    shows_rule_risk = models.BooleanField(_("statements give the rule's risk"), default=False)
    shows_result_risk = models.BooleanField(_("statements give each result's risk"), default=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("line of an agreement")
        verbose_name_plural = _("lines of an agreement")
        constraints = [
            models.UniqueConstraint(fields=["agreement", "subject", "point"], name="one_line_for_a_point"),
            models.UniqueConstraint(
                fields=["agreement", "subject"], condition=Q(point=None), name="one_line_for_a_subject"
            ),
        ]

    def __str__(self) -> str:
        subject = self.get_subject_display()
        return f"{subject}: {self.point}" if self.point_id else subject

    @property
    def rules(self) -> list[DecisionRule]:
        """The line's own, then those for single parameters."""
        return [self.rule, *(each.rule for each in self.parameter_rules.all())]


class ParameterRule(Record):
    belongs_to = "line"

    line = models.ForeignKey(AgreementLine, models.PROTECT, related_name="parameter_rules")
    parameter = models.CharField(_("parameter"), max_length=200)
    rule = models.ForeignKey(
        DecisionRule, models.PROTECT, related_name="parameter_rules", verbose_name=_("decision rule")
    )
    rule_origin = models.CharField(_("origin of the rule"), max_length=15, choices=Origin)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("rule for one parameter")
        verbose_name_plural = _("rules for single parameters")
        constraints = [models.UniqueConstraint(fields=["line", "parameter"], name="one_rule_for_a_parameter")]

    def __str__(self) -> str:
        return f"{Parameter.objects.filter(slug=self.parameter).first() or self.parameter}: {self.rule}"
