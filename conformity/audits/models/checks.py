"""What was verified, backed up and handed out. These rows inform people; nothing is proven by them."""

from pathlib import Path

from django.conf import settings
from django.db import models

from conformity.trail import clock
from conformity.trail.faults import Fault


class Outcome(models.Model):
    at = models.DateTimeField(default=clock.now)
    #: Nobody, for a command or the daily job.
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    #: The hash of the trail's last entry at that time.
    checkpoint = models.CharField(max_length=64, blank=True)

    class Meta:
        abstract = True
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.at.isoformat(timespec="seconds")


class Verification(Outcome):
    #: The earlier checkpoint that the trail was asked for, if any.
    sought = models.CharField(max_length=64, blank=True)
    entries = models.BigIntegerField()
    records = models.BigIntegerField()
    verdicts = models.BigIntegerField()
    fault_count = models.BigIntegerField()
    disagreement_count = models.BigIntegerField()
    #: The first faults and disagreements, as fields, so that each reader gets them in their own language.
    listed = models.JSONField(default=list)

    @property
    def passed(self) -> bool:
        return not self.fault_count

    @property
    def blames_only_software(self) -> bool:
        """Faults of the records are listed before those of the software."""
        return bool(self.listed) and Fault(self.listed[0]["harm"], "").is_of_software


class Backup(Outcome):
    name = models.TextField()
    size = models.BigIntegerField()
    is_encrypted = models.BooleanField()


class EvidencePack(Outcome):
    name = models.CharField(max_length=100, unique=True)
    scope = models.TextField()
    samples = models.PositiveIntegerField()
    size = models.BigIntegerField()

    @property
    def path(self) -> Path:
        return Path(settings.DATA_FOLDER, "evidence", self.name)
