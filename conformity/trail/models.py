import json
from pathlib import Path

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from conformity.documents import Json
from conformity.trail import actions, canonical, clock
from conformity.trail.context import Channel
from conformity.trail.records import AppendOnlyRecord


class Entry(models.Model):
    """Who did what, when, through what and why. Its hash covers its content and every earlier entry."""

    append_only = True

    number = models.BigIntegerField(_("number"), primary_key=True)
    form = models.PositiveSmallIntegerField()
    at = models.DateTimeField(_("time"), db_index=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False)
    actor = models.CharField(max_length=150, blank=True)
    channel = models.CharField(max_length=10, choices=Channel)
    action = models.CharField(max_length=60)
    reason = models.TextField(_("reason"), blank=True)
    details = models.TextField()
    # Keeps the content of an entry that an evidence pack leaves out from being guessed from its digest.
    salt = models.CharField(max_length=32)
    digest = models.CharField(max_length=64)
    previous_hash = models.CharField(max_length=64, unique=True)
    hash = models.CharField(max_length=64, unique=True)

    class Meta:
        verbose_name = _("trail entry")
        verbose_name_plural = _("trail entries")
        indexes = [
            models.Index(fields=["action", "number"], name="trail_entry_by_action"),
            models.Index(fields=["user", "number"], name="trail_entry_by_user"),
        ]

    def __str__(self) -> str:
        return f"{self.number}: {self.label}"

    @property
    def label(self) -> str:
        return str(actions.LABELS.get(self.action, self.action))

    def header(self) -> Json:
        """Who did what and when. Free text may concern another client, so only its digest is here."""
        names = ("form", "number", "at", "user_id", "actor", "channel", "action")
        remarks = canonical.digest(canonical.to_text(self.remarks()))
        return {name: getattr(self, name) for name in names} | {"remarks": remarks}

    def remarks(self) -> dict[str, str]:
        return {"reason": self.reason, "details": self.details, "salt": self.salt}


class Item(models.Model):
    """One record that an entry covers. An empty digest means that the record did not exist."""

    append_only = True

    entry = models.ForeignKey(Entry, models.PROTECT, related_name="items")
    kind = models.CharField(max_length=60)
    record_id = models.BigIntegerField()
    previous = models.CharField(max_length=64, blank=True)
    digest = models.CharField(max_length=64, blank=True)
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)

    class Meta:
        indexes = [models.Index(fields=["kind", "record_id"], name="trail_item_record")]

    def __str__(self) -> str:
        return f"{self.kind} {self.record_id}"

    def changes(self) -> dict[str, tuple[object, object]]:
        """Each column that differs, with its value before and after."""
        before, after = json.loads(self.before or "{}"), json.loads(self.after or "{}")
        pairs = {name: (before.get(name), after.get(name)) for name in sorted(before.keys() | after.keys())}
        return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}


class StoredFile(AppendOnlyRecord):
    """A source file, scan or PDF. Its bytes lie in the data folder under their own hash."""

    belongs_to = None

    name = models.CharField(_("name"), max_length=255)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.BigIntegerField()
    stored_at = models.DateTimeField(default=clock.now)

    class Meta:
        verbose_name = _("stored file")
        verbose_name_plural = _("stored files")

    def __str__(self) -> str:
        return self.name

    @property
    def path(self) -> Path:
        return Path(settings.DATA_FOLDER, "files", self.sha256[:2], self.sha256)
