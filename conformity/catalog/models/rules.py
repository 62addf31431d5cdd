from collections.abc import Mapping, Sequence
from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from conformity import engine
from conformity.catalog.models.versions import Part, State, Versioned
from conformity.catalog.rule_names import full_name
from conformity.refusal import Refusal
from conformity.trail.records import Record


class DecisionRule(Record):
    belongs_to = None

    text = models.CharField(_("rule"), max_length=200, unique=True)
    name = models.CharField(
        _("name"), max_length=200, blank=True, help_text=_("Leave it empty for the usual name, in each language.")
    )
    assumptions = models.TextField(
        _("further statistical assumptions"),
        blank=True,
        help_text=_("The usual assumptions are stated without being typed here."),
    )

    class Meta:
        ordering = ["pk"]
        verbose_name = _("decision rule")
        verbose_name_plural = _("decision rules")

    def __str__(self) -> str:
        return self.name or (full_name(self.rule) if self.text else "")

    @property
    def rule(self) -> engine.Rule:
        return engine.parse_rule(self.text)

    @property
    def is_used(self) -> bool:
        """Whether anything but a draft in the catalog rests on it."""
        for relation in self._meta.get_fields(include_hidden=True):
            if isinstance(relation, models.ManyToOneRel):
                model = relation.field.model
                users = model._base_manager.filter(**{relation.field.name: self})
                if issubclass(model, Part):
                    users = users.exclude(**{f"{model.belongs_to}__state": State.DRAFT})
                elif issubclass(model, Versioned):
                    users = users.exclude(state=State.DRAFT)
                if users.exists():
                    return True
        return False

    @classmethod
    def guard_new(cls, records: Sequence[Self]) -> None:
        for record in records:
            record.text = str(record.rule)

    @classmethod
    def guard_stored(cls, stored: models.QuerySet[Self], values: Mapping[str, object] | None) -> None:
        for rule in stored:
            if rule.is_used:
                raise Refusal(
                    _("The rule “%(rule)s” has been used, so it cannot be changed. Add a new rule.") % {"rule": rule}
                )
