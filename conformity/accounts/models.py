import datetime as dt
from typing import ClassVar
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from conformity.accounts.permissions import Role
from conformity.language import LANGUAGES
from conformity.trail import clock
from conformity.trail.models import StoredFile
from conformity.trail.records import Record, RecordQuerySet


class User(Record, AbstractBaseUser):
    belongs_to = None
    untracked = frozenset({"password", "last_login", "language"})
    value_labels = {"roles": Role.choices}

    username = models.CharField(_("username"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField(_("full name"), max_length=200)
    job_title = models.CharField(_("job title"), max_length=200, blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    language = models.CharField(_("language"), max_length=10, choices=LANGUAGES, blank=True)
    roles = models.JSONField(_("roles"), default=list)
    is_signatory = models.BooleanField(_("may sign reports"), default=False)
    is_active = models.BooleanField(_("active"), default=True)
    expires_on = models.DateField(
        _("last day of access"), null=True, blank=True, help_text=_("For an outside assessor or a temporary colleague.")
    )

    objects: ClassVar = BaseUserManager.from_queryset(RecordQuerySet)()  # type: ignore[assignment]

    USERNAME_FIELD = "username"
    REQUIRED_FIELDS = ["name"]

    class Meta:
        ordering = ["name"]
        verbose_name = _("user")
        verbose_name_plural = _("users")

    def __str__(self) -> str:
        return self.name or self.username

    @property
    def has_access(self) -> bool:
        return self.is_active and (self.expires_on is None or Laboratory.get().today() <= self.expires_on)


class Laboratory(Record):
    """The laboratory's own details and choices. There is one row."""

    belongs_to = None

    name = models.CharField(_("name"), max_length=200)
    address = models.TextField(_("address"), blank=True)
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("telephone"), max_length=50, blank=True)
    accreditation_body = models.CharField(_("accreditation body"), max_length=200, blank=True)
    accreditation_number = models.CharField(_("accreditation number"), max_length=50, blank=True)
    logo = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("logo")
    )
    language = models.CharField(_("language"), max_length=10, choices=LANGUAGES, default="en")
    time_zone = models.CharField(_("time zone"), max_length=60, default="UTC")
    procedure_url = models.URLField(
        _("address of the published procedure"),
        blank=True,
        help_text=_("Where clients can read your decision-rule procedure, if this server has no public address."),
    )
    works_alone = models.BooleanField(
        _("one person may review their own work"),
        default=False,
        help_text=_("For a laboratory too small for a second person to check. The auditor sees each such review."),
    )
    requires_totp = models.BooleanField(
        _("require a code from an authenticator app"),
        default=False,
        help_text=_("Everyone sets up the app at their next sign-in."),
    )
    idle_minutes = models.PositiveSmallIntegerField(
        _("sign out after this many idle minutes"),
        default=60,
        validators=[MinValueValidator(5), MaxValueValidator(720)],
    )
    is_demo = models.BooleanField(default=False, editable=False)

    class Meta:
        verbose_name = _("laboratory")
        verbose_name_plural = _("laboratory")
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> "Laboratory":
        """The laboratory, or an unsaved blank one before set-up."""
        return cls.objects.first() or cls(pk=1)

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def today(self) -> dt.date:
        return clock.now().astimezone(self.zone).date()


class NumberSeries(Record):
    """How the laboratory numbers one kind of record."""

    belongs_to = None

    class Kind(models.TextChoices):
        ORDER = "order", _("Orders")
        SAMPLE = "sample", _("Samples")
        AGREEMENT = "agreement", _("Agreements")
        REPORT = "report", _("Reports")

    kind = models.CharField(_("numbers for"), max_length=20, choices=Kind, unique=True)
    pattern = models.CharField(
        _("pattern"),
        max_length=40,
        help_text=_(
            "Any text with {n} for the running number, or {n:04} to fill it to four digits, "
            "and if you wish {year}, {yy} and {month}."
        ),
    )
    restarts_yearly = models.BooleanField(_("start from 1 each year"), default=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("number series")
        verbose_name_plural = _("numbering")

    def __str__(self) -> str:
        return self.get_kind_display()


class Counter(models.Model):
    """How far a series has got in one year. The numbers themselves are in the trail, with their records."""

    series = models.ForeignKey(NumberSeries, models.PROTECT, related_name="counters")
    year = models.PositiveSmallIntegerField()
    taken = models.PositiveBigIntegerField(default=0)
    #: Where a series kept elsewhere until now goes on. Apart from ``taken``, so that a slip can be put right.
    start = models.PositiveBigIntegerField(default=1)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["series", "year"], name="one_counter_a_year")]

    def __str__(self) -> str:
        return f"{self.series} {self.year}"
