from collections.abc import Callable

from django.conf import settings
from django.db import models
from django.db.models.functions import Now
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from conformity.jobs import timing
from conformity.trail import clock


class State(models.TextChoices):
    WAITING = "waiting", pgettext_lazy("job", "waiting")
    RUNNING = "running", pgettext_lazy("job", "running")
    DONE = "done", pgettext_lazy("job", "done")
    FAILED = "failed", pgettext_lazy("job", "failed")
    CANCELLED = "cancelled", pgettext_lazy("job", "cancelled")


OPEN = (State.WAITING, State.RUNNING)
#: For each kind of job, its name and the page of its outcome. ``kinds.kind`` fills them in.
LABELS: dict[str, StrOrPromise] = {}
LINKS: dict[str, Callable[["Job"], str] | None] = {}


class JobQuerySet(models.QuerySet["Job"]):
    def open(self) -> "JobQuerySet":
        return self.filter(state__in=OPEN)

    def due(self) -> "JobQuerySet":
        """By the database's clock, since the workers' own clocks may disagree."""
        return self.open().filter(due_at__lte=Now())


class Job(models.Model):
    """The whole truth about a piece of background work. A broker's message only says that it is worth a look."""

    kind = models.CharField(max_length=100)
    title = models.TextField(blank=True)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="jobs")
    language = models.CharField(max_length=10)
    arguments = models.JSONField(default=dict)
    #: For a periodic kind, the number of its period since 1970, or the number that it runs once for.
    period = models.BigIntegerField(null=True, blank=True)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    done = models.BigIntegerField(default=0)
    total = models.BigIntegerField(null=True, blank=True)
    cursor = models.JSONField(null=True, blank=True)
    result = models.JSONField(default=dict)
    error = models.TextField(blank=True)

    #: The token of the one worker that may write.
    lease = models.CharField(max_length=32, blank=True)
    #: When a worker may take the job: the end of a pause if it waits, the end of the lease if it runs.
    due_at = models.DateTimeField(db_default=Now())
    woken_at = models.DateTimeField(null=True, blank=True)
    #: Tries since the job last got further.
    attempts = models.PositiveSmallIntegerField(default=0)

    created_at = models.DateTimeField(default=clock.now)
    finished_at = models.DateTimeField(null=True, blank=True)

    #: Not stored: data that the caller has read already, so that the first attempt need not read it again.
    preloaded: object = None

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state", "due_at"], name="job_due")]
        constraints = [
            models.UniqueConstraint(fields=["kind", "period"], name="one_job_in_a_period"),
            models.CheckConstraint(
                condition=models.Q(state=State.RUNNING) ^ models.Q(lease=""), name="only_a_running_job_is_leased"
            ),
        ]

    def __str__(self) -> str:
        label = str(LABELS.get(self.kind, self.kind))
        return f"{label}: {self.title}" if self.title else label

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def is_stopped(self) -> bool:
        return self.state in (State.FAILED, State.CANCELLED)

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due_at + timing.lease() < timezone.now()

    @property
    def percent(self) -> int | None:
        if self.state == State.DONE:
            return 100
        return min(100, 100 * self.done // self.total) if self.total else None

    @property
    def link(self) -> str:
        link = LINKS.get(self.kind)
        return link(self) if link else ""
