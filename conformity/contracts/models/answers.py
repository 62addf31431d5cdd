from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from conformity.contracts.models.agreements import Agreement
from conformity.trail import clock
from conformity.trail.models import StoredFile
from conformity.trail.records import AppendOnlyRecord, Record


class Acceptance(AppendOnlyRecord):
    """The client's answer, yes or no, with the very text that they answered."""

    belongs_to = "agreement"

    class Channel(models.TextChoices):
        PAPER = "paper", _("on paper")
        LINK = "link", _("through the link")

    agreement = models.OneToOneField(Agreement, models.PROTECT, related_name="acceptance", verbose_name=_("agreement"))
    accepted = models.BooleanField(_("accepted by the client"))
    name = models.CharField(_("full name"), max_length=200)
    position = models.CharField(_("job title"), max_length=200, blank=True)
    channel = models.CharField(_("how the answer came"), max_length=5, choices=Channel)
    answered_on = models.DateField(_("date of the answer"))
    recorded_at = models.DateTimeField(_("answer recorded at"), default=clock.now)
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    scan = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    comment = models.TextField(_("comment"), blank=True, max_length=2000)
    shown = models.JSONField(_("text sent to the client"))

    class Meta:
        verbose_name = _("client's answer")
        verbose_name_plural = _("clients' answers")
        constraints = [
            models.CheckConstraint(
                condition=Q(channel="link") | Q(recorded_by__isnull=False), name="paper_answer_has_a_recorder"
            )
        ]

    def __str__(self) -> str:
        if self.accepted:
            return _("Accepted by %(name)s") % {"name": self.name}
        return _("Declined by %(name)s") % {"name": self.name}


class AnswerLink(Record):
    """Lets a client with no account answer one version. Only the hash of its secret is kept."""

    belongs_to = "agreement"
    stands_alone = True
    untracked = frozenset({"token_hash"})

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="links", verbose_name=_("agreement"))
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField(_("valid until"))
    closed_at = models.DateTimeField(_("closed at"), null=True, blank=True)

    class Meta:
        verbose_name = _("link for the client")
        verbose_name_plural = _("links for clients")

    def __str__(self) -> str:
        return str(self.agreement)
