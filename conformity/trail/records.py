"""Base classes for records. Whatever the ORM writes to one of them reaches the trail in the same transaction."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar, Self, TypeVar

from django.db import models

from conformity.trail import actions
from conformity.trail.steps import joined_step, open_step

R = TypeVar("R", bound="Record")


class RecordQuerySet(models.QuerySet[R]):
    def bulk_create(self, objs: Iterable[R], *args: Any, **kwargs: Any) -> list[R]:
        with joined_step(actions.ADDED) as step:
            objs = list(objs)
            self.model.guard_new(objs)
            created = super().bulk_create(objs, *args, **kwargs)
            step.added(self.model, [record.pk for record in created])
        return created

    def update(self, **kwargs: Any) -> int:
        if self.model.only_untracked(kwargs):
            return super().update(**kwargs)
        with joined_step(actions.EDITED) as step:
            self.model.guard_stored(self, kwargs)
            step.changing(self.model, self.values_list("pk", flat=True))
            return super().update(**kwargs)

    def delete(self) -> tuple[int, dict[str, int]]:
        with joined_step(actions.REMOVED) as step:
            self.model.guard_stored(self, None)
            step.changing(self.model, self.values_list("pk", flat=True))
            return super().delete()

    delete.queryset_only = True  # type: ignore[attr-defined]


class Record(models.Model):
    """A row whose every change is logged with its state before and after. Refer to one with ``PROTECT``."""

    #: The foreign key to the record that this one is a part of, or None. Every kind of record must say which:
    #: evidence packs, histories and retention find its rows by this alone.
    belongs_to: ClassVar[str | None]
    #: It is kept with its owner but does not come along with it, as one sample of an order is shown without the others.
    stands_alone: ClassVar[bool] = False
    #: For an order's records: the time from which the order's retention runs anew, or None if this one leaves it alone.
    dated_by: ClassVar[str | None]
    append_only: ClassVar[bool] = False
    #: Columns that are secret or derived, and so stay out of the trail and of digests.
    untracked: ClassVar[frozenset[str]] = frozenset()

    objects = RecordQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if kwargs.get("update_fields") and self.only_untracked(kwargs["update_fields"]):
            super().save(**kwargs)
            return
        with joined_step(actions.ADDED if self._state.adding else actions.EDITED) as step:
            if self.pk is not None:
                self.guard_stored(type(self)._base_manager.filter(pk=self.pk), vars(self))
                step.changing(type(self), [self.pk])
            self.guard_new([self])
            super().save(**kwargs)
            step.added(type(self), [self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with joined_step(actions.REMOVED) as step:
            self.guard_stored(type(self)._base_manager.filter(pk=self.pk), None)
            step.changing(type(self), [self.pk])
            return super().delete(*args, **kwargs)

    @classmethod
    def guard_new(cls, records: Sequence[Self]) -> None:
        """Refuse to write these records. Both guards run inside the step, so what they check holds for the write."""

    @classmethod
    def guard_stored(cls, stored: models.QuerySet[Self], values: Mapping[str, object] | None) -> None:
        """Refuse to give the stored rows these values, or with None to remove them."""

    @classmethod
    def only_untracked(cls, names: Iterable[str]) -> bool:
        return all(cls._meta.get_field(name).name in cls.untracked for name in names)


class AppendOnlyRecord(Record):
    """A record that the database itself refuses to update or delete."""

    append_only = True

    class Meta:
        abstract = True


def watch_relation(instance: models.Model, action: str, reverse: bool, model: type, **signal: object) -> None:
    """Log a change of a many-to-many field as a change of the record that declares it."""
    owner = model if reverse else type(instance)
    if not (issubclass(owner, Record) and action.startswith("pre_")):
        return
    step = open_step.get()
    if step is None or reverse:
        raise RuntimeError(f"Change the relations of {owner.__name__} from its own side, inside trail.step().")
    step.changing(owner, [instance.pk])
