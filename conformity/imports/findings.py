"""What became of a file's results, or would. It is kept as a job's cursor and result, and so is plain JSON."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Self

from django.utils.translation import gettext as _

from conformity.documents import Json

MOST_NAMES = 100
FIRST_RESULTS = 10


@dataclass
class Findings:
    #: results, duplicates, refused, new_samples, known_samples, replicates, undated
    counts: Counter[str] = field(default_factory=Counter)
    verdicts: Counter[str] = field(default_factory=Counter)
    unknown_parameters: Counter[str] = field(default_factory=Counter)
    ignored_names: Counter[str] = field(default_factory=Counter)
    unknown_points: Counter[str] = field(default_factory=Counter)
    unknown_methods: Counter[str] = field(default_factory=Counter)
    without_method: Counter[str] = field(default_factory=Counter)
    without_unit: Counter[str] = field(default_factory=Counter)
    first_results: list[Json] = field(default_factory=list)

    @classmethod
    def from_json(cls, stored: Json) -> Self:
        counters: Json = {name: Counter(stored.get(name, {})) for name in _COUNTERS}
        return cls(**counters, first_results=list(stored.get("first_results", [])))

    def to_json(self) -> Json:
        return {name: dict(getattr(self, name)) for name in _COUNTERS} | {"first_results": self.first_results}

    def add(self, other: "Findings") -> None:
        for name in _COUNTERS:
            total = getattr(self, name) + getattr(other, name)
            setattr(self, name, Counter(dict(list(total.items())[:MOST_NAMES])))
        self.first_results = (self.first_results + other.first_results)[:FIRST_RESULTS]

    def summary(self) -> str:
        counts = {name: self.counts[name] for name in ("results", "new_samples", "duplicates", "refused")}
        return (
            _(
                "New results: %(results)s. New samples: %(new_samples)s. "
                "Already recorded: %(duplicates)s. Not taken: %(refused)s."
            )
            % counts
        )


_COUNTERS = [each.name for each in fields(Findings) if each.name != "first_results"]


def remarks(found: Json) -> Iterator[str]:
    """Everything that was decided for the user, from a job's result."""
    yield from found.get("notes", [])
    lists = {
        "ignored": _("Ignored, because limits and rules come from the agreement alone: %(names)s."),
        "ignored_names": _("Ignored, as you chose, so their samples are judged without them: %(names)s."),
        "without_method": _(
            "The laboratory has no method in force for these, so their results have none and are not accredited: "
            "%(names)s."
        ),
        "without_unit": _("The file gives no unit for these, so they take the method's: %(names)s."),
        "unknown_methods": _(
            "These are not the codes or standards of the laboratory's methods, and are kept as comments: %(names)s."
        ),
        "unknown_points": _(
            "These are not among the client's sampling points. "
            "They are kept as labels, and bring no conditions: %(names)s."
        ),
    }
    for key, sentence in lists.items():
        if found.get(key):
            yield sentence % {"names": ", ".join(found[key])}
    counts = {
        "replicates": _("Results that repeat a sample and parameter, and so count as replicates: %(count)s."),
        "undated": _("Samples with no date of sampling, judged by the limits of the day of import: %(count)s."),
    }
    for key, sentence in counts.items():
        if count := found.get("counts", {}).get(key):
            yield sentence % {"count": count}
