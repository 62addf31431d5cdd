from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from conformity.assessment import Profile
from conformity.contracts.models import Agreement, Order
from conformity.jobs.models import Job
from conformity.trail import clock
from conformity.trail.models import StoredFile
from conformity.trail.records import Record


class Import(Record):
    """A file of results, and all that was said about how to read it. That is frozen when it is confirmed."""

    belongs_to = "file"
    untracked = frozenset({"job"})

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))
    sample_file = models.ForeignKey(
        StoredFile, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("file of samples")
    )
    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="+", verbose_name=_("agreement"))
    profile = models.CharField(_("profile"), max_length=100, blank=True)
    options = models.JSONField(_("reading options"), default=dict, blank=True)

    subject = models.CharField(_("subject"), max_length=40, blank=True)
    conditions = models.JSONField(_("conditions"), default=list, blank=True)
    sampled_on = models.DateField(_("date of sampling"), null=True, blank=True)
    sample_number = models.CharField(_("sample number"), max_length=60, blank=True)
    ignores_unknown_names = models.BooleanField(_("ignore every name that is not in the catalog"), default=False)

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("analyst"))
    uploaded_at = models.DateTimeField(_("uploaded at"), default=clock.now)
    confirmed_at = models.DateTimeField(_("confirmed at"), null=True, blank=True)
    order = models.ForeignKey(Order, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("order"))
    #: The latest preview, and after confirmation the recording.
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("import")
        verbose_name_plural = _("imports")

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("imports:detail", args=[self.pk])


class RowNotTaken(models.Model):
    """What a job found wrong with a row, or why it is no result. The row's cells are kept for the download."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="+", db_index=False)
    row = models.PositiveIntegerField()
    column = models.TextField(blank=True)
    reason = models.TextField()
    is_problem = models.BooleanField()
    cells = models.JSONField()

    class Meta:
        indexes = [models.Index(fields=["job", "-is_problem", "row", "id"], name="row_not_taken_in_order")]

    def __str__(self) -> str:
        return f"{self.row}: {self.reason}"


class SavedProfile(Record):
    belongs_to = None

    name = models.CharField(_("name"), max_length=100, unique=True)
    settings = models.JSONField(_("reading options"))

    class Meta:
        ordering = ["name"]
        verbose_name = _("import profile")
        verbose_name_plural = _("import profiles")

    def __str__(self) -> str:
        return self.name

    @property
    def profile(self) -> Profile:
        return Profile.from_dict(self.settings | {"name": self.name})
