"""Records that refuse a change whichever way the ORM is asked to make it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar, Self, TypeVar

from django.db.models import QuerySet

from conformity.trail import actions
from conformity.trail.records import Record, RecordQuerySet
from conformity.trail.steps import joined_step

G = TypeVar("G", bound="GuardedRecord")


class GuardedQuerySet(RecordQuerySet[G]):
    def bulk_create(self, objs: Iterable[G], *args: object, **kwargs: object) -> list[G]:
        objs = list(objs)
        with joined_step(actions.ADDED):
            self.model.guard_new(objs)
            return super().bulk_create(objs, *args, **kwargs)

    def update(self, **kwargs: object) -> int:
        with joined_step(actions.EDITED):
            self.model.guard_stored(self, kwargs)
            return super().update(**kwargs)

    def delete(self) -> tuple[int, dict[str, int]]:
        with joined_step(actions.REMOVED):
            self.model.guard_stored(self, None)
            return super().delete()

    delete.queryset_only = True  # type: ignore[attr-defined]


class GuardedRecord(Record):
    """The guards run inside the step, so nobody can freeze a record between the check and the write."""

    objects: ClassVar = GuardedQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **kwargs: object) -> None:
        with joined_step(actions.ADDED if self._state.adding else actions.EDITED):
            if self.pk is not None:
                values = {field.name: getattr(self, field.attname) for field in self._meta.concrete_fields}
                self.guard_stored(type(self)._base_manager.filter(pk=self.pk), values)
            self.guard_new([self])
            super().save(**kwargs)

    def delete(self, *args: object, **kwargs: object) -> tuple[int, dict[str, int]]:
        with joined_step(actions.REMOVED):
            self.guard_stored(type(self)._base_manager.filter(pk=self.pk), None)
            return super().delete(*args, **kwargs)

    @classmethod
    def guard_new(cls, records: Sequence[Self]) -> None:
        """Refuse to write these records."""

    @classmethod
    def guard_stored(cls, stored: QuerySet[Self], values: Mapping[str, object] | None) -> None:
        """Refuse to give the stored rows these values, or with None to remove them."""
