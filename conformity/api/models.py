from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.trail import clock
from conformity.trail.records import Record


class Token(Record):
    """Lets a program act as its user. Only the hash of its secret is kept."""

    belongs_to = None
    untracked = frozenset({"secret_hash", "last_used_at"})

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="tokens", verbose_name=_("user"))
    name = models.CharField(_("name"), max_length=100)
    secret_hash = models.CharField(max_length=64, unique=True)
    made_with_code = models.BooleanField(_("made with a code from an authenticator app"), default=False)
    made_at = models.DateTimeField(pgettext_lazy("token", "made"), default=clock.now)
    last_used_at = models.DateTimeField(pgettext_lazy("token", "last used"), null=True, blank=True)
    revoked_at = models.DateTimeField(pgettext_lazy("token", "revoked"), null=True, blank=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("API token")
        verbose_name_plural = _("API tokens")

    def __str__(self) -> str:
        return self.name
