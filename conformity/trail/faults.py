"""What a check found, and how it is put to people."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from django.apps import apps
from django.utils.translation import gettext as _

from conformity import engine


class FaultType(StrEnum):
    EDITED = "edited"
    REMOVED = "removed"
    INSERTED = "inserted"
    UNGUARDED = "unguarded"
    CHECKPOINT = "checkpoint"
    FILE = "file"
    UNREADABLE = "unreadable"
    UNFOUNDED = "unfounded"
    SUMMARY = "summary"
    SOFTWARE = engine.Cause.SOFTWARE.value
    CRASH = engine.Cause.CRASH.value
    #: An older engine's verdict that a correction would change. It is listed, and does not fail a check.
    DISAGREEMENT = engine.Cause.CORRECTED.value


@dataclass(frozen=True)
class Fault:
    type: str
    kind: str
    record_id: int | None = None
    name: str = ""
    #: Columns with their values, which read the same in every language.
    detail: str = ""
    #: For a record that is gone, the entry that last covered it.
    entry: int | None = None
    #: The codes of the engine's corrections that explain a disagreement.
    corrections: Sequence[str] = ()

    @property
    def is_of_software(self) -> bool:
        return self.type in (FaultType.SOFTWARE, FaultType.CRASH)

    @property
    def message(self) -> str:
        sentences: dict[str, str] = {
            FaultType.EDITED: _("Changed outside the application: %(record)s."),
            FaultType.REMOVED: _("Removed outside the application: %(record)s."),
            FaultType.INSERTED: _("Added outside the application: %(record)s."),
            FaultType.UNGUARDED: _(
                "The database no longer protects the table %(name)s. `labcompliance migrate` restores that."
            ),
            FaultType.CHECKPOINT: _(
                "The trail does not contain the checkpoint %(name)s: it was cut short or rewritten."
            ),
            FaultType.FILE: _("The file in the data folder is missing or was changed: %(record)s."),
            FaultType.UNREADABLE: _("Some of its records are missing or cannot be read: %(record)s."),
            FaultType.UNFOUNDED: _("It does not agree with the results, limit or rule that it cites: %(record)s."),
            FaultType.SUMMARY: _("What the lists show is not what the records say: %(record)s."),
            **{cause: cause.sentence for cause in engine.Cause},
        }
        said = [sentences[self.type] % {"record": self._record(), "name": self.name}]
        if self.entry:
            said.append(_("See trail entry %(number)s.") % {"number": self.entry})
        text = " ".join(filter(None, [*said, *engine.reasons_for(self.corrections), self.detail]))
        # Forged text must not be able to start a line of its own, or steer a terminal.
        return "".join(each if each.isprintable() else " " for each in text)

    def _record(self) -> str:
        try:
            label = apps.get_model(self.kind)._meta.verbose_name
        except (LookupError, ValueError):
            label = self.kind
        if self.name:
            return _("%(kind)s “%(name)s” (id %(id)s)") % {"kind": label, "name": self.name, "id": self.record_id}
        return f"{label} {self.record_id}"
