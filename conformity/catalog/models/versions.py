"""Documents that change only by a new version, and the rows that belong to them."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Self

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from conformity.refusal import Refusal
from conformity.trail import actions, steps
from conformity.trail.records import Record, RecordQuerySet


class State(models.TextChoices):
    """Of a specification or a method."""

    DRAFT = "draft", pgettext_lazy("catalog document", "draft")
    IN_FORCE = "in-force", pgettext_lazy("catalog document", "in force")
    SUPERSEDED = "superseded", pgettext_lazy("catalog document", "superseded")
    WITHDRAWN = "withdrawn", pgettext_lazy("catalog document", "withdrawn")


class Versioned(Record):
    """Only a draft can be edited or removed."""

    #: The states in which a version is still being worked on. There is one such version at a time.
    unfinished_states: ClassVar[tuple[str, ...]] = (State.DRAFT,)

    state: Any
    code = models.CharField(_("code"), max_length=80)
    version = models.PositiveIntegerField(_("version"), default=1, editable=False)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.code} v{self.version}"

    @property
    def is_draft(self) -> bool:
        return bool(self.state == State.DRAFT)

    @property
    def is_discardable(self) -> bool:
        return self.is_draft

    def versions(self) -> models.QuerySet[Self]:
        """All the versions of this document, the newest first."""
        return RecordQuerySet(type(self)).filter(code=self.code)

    def advance(self, **fields: object) -> None:
        """Write the state and signatures of a workflow step. Unlike ``save``, it is allowed after the draft stage."""
        with steps.joined_step(actions.EDITED) as step:
            step.changing(type(self), [self.pk])
            type(self)._base_manager.filter(pk=self.pk).update(**fields)
        self.refresh_from_db()

    @classmethod
    def guard_stored(cls, stored: models.QuerySet[Self], values: Mapping[str, object] | None) -> None:
        if frozen := stored.exclude(state=State.DRAFT).first():
            raise Refusal(
                _("%(document)s is no longer a draft, so it cannot be changed. Make a new version.")
                % {"document": frozen}
            )


class Confirmed(Versioned):
    """A specification or a method, which one person puts in force."""

    state = models.CharField(_("state"), max_length=12, choices=State, default=State.DRAFT, editable=False)
    confirmed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="+",
        verbose_name=_("confirmed by"),
    )
    confirmed_at = models.DateTimeField(_("confirmed on"), null=True, editable=False)

    class Meta:
        abstract = True


class Part(Record):
    """A row of a versioned document, frozen with it."""

    belongs_to: ClassVar[str]

    class Meta:
        abstract = True

    @classmethod
    def guard_new(cls, records: Sequence[Self]) -> None:
        cls._guard_documents({getattr(record, f"{cls.belongs_to}_id") for record in records})

    @classmethod
    def guard_stored(cls, stored: models.QuerySet[Self], values: Mapping[str, object] | None) -> None:
        targets = [value for name, value in (values or {}).items() if name.removesuffix("_id") == cls.belongs_to]
        cls._guard_documents(
            {*stored.values_list(cls.belongs_to, flat=True), *(getattr(target, "pk", target) for target in targets)}
        )

    @classmethod
    def _guard_documents(cls, ids: set[object]) -> None:
        document: Any = cls._meta.get_field(cls.belongs_to).related_model
        document.guard_stored(document.objects.filter(pk__in=ids), None)


def one_line_of_versions(name: str) -> list[models.BaseConstraint]:
    return [
        models.UniqueConstraint(fields=["code", "version"], name=f"{name}_version_once"),
        models.UniqueConstraint(fields=["code"], condition=models.Q(state=State.DRAFT), name=f"{name}_one_draft"),
        models.UniqueConstraint(fields=["code"], condition=models.Q(state=State.IN_FORCE), name=f"{name}_one_in_force"),
        models.CheckConstraint(
            condition=models.Q(state=State.DRAFT) | models.Q(confirmed_by__isnull=False, confirmed_at__isnull=False),
            name=f"{name}_confirmed_before_use",
        ),
    ]
