from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from conformity.language import LANGUAGES
from conformity.library import subject_choices
from conformity.trail.records import Record


class Client(Record):
    belongs_to = None

    code = models.CharField(_("code"), max_length=30, unique=True)
    name = models.CharField(_("name"), max_length=200)
    address = models.TextField(_("address"), blank=True)
    contact = models.CharField(_("contact person"), max_length=200, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    language = models.CharField(_("language"), max_length=10, choices=LANGUAGES, default="en")
    is_active = models.BooleanField(_("active"), default=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("client")
        verbose_name_plural = _("clients")
        constraints = [
            models.UniqueConstraint(
                Lower("code"),
                name="client_code_in_any_case",
                violation_error_message=_("Another client has this code. Choose a different one."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("admin:clients_client_change", args=[self.pk])

    @property
    def has_address(self) -> bool:
        """Whether a report can say how to reach them (ISO/IEC 17025, 7.8.2.1 e)."""
        return bool(self.address.strip() or self.email)


class SamplingPoint(Record):
    """A stack, tap or outfall, and the specification's conditions that hold there, such as its acoustic zone."""

    belongs_to = "client"

    client = models.ForeignKey(Client, models.PROTECT, related_name="points", verbose_name=_("client"))
    name = models.CharField(_("name"), max_length=200)
    subject = models.CharField(_("subject"), max_length=40, choices=subject_choices)
    conditions = models.JSONField(_("conditions"), default=list, blank=True)
    description = models.CharField(_("description"), max_length=500, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("sampling point")
        verbose_name_plural = _("sampling points")
        constraints = [models.UniqueConstraint(fields=["client", "name"], name="one_name_for_each_point")]

    def __str__(self) -> str:
        return self.name
