"""The legal acts whose limits are shipped: what each is, where its values were read, and what to check."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass

from conformity.library.texts import DATA, translations


@dataclass(frozen=True)
class Act:
    """Its texts are kept in English; ``title`` and ``cautions`` are in the active language."""

    name: str
    english_title: str
    subject: str
    legal_reference: str
    english_source: str
    english_cautions: tuple[str, ...]
    prescribed_rule: str
    forbidden_rules: tuple[str, ...]
    is_template: bool

    @property
    def title(self) -> str:
        return act_text(self.english_title)

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(map(act_text, self.english_cautions))


def act_text(text: str) -> str:
    """A shipped title, legal reference, source or caution in the active language. Any other text stays as it is."""
    return translations("acts.csv").get(text, text)


def _read_acts() -> Iterator[Act]:
    described = tomllib.loads((DATA / "acts.toml").read_text("utf-8"))
    for name, act in described["acts"].items():
        yield Act(
            name,
            act["title"],
            act["subject"],
            act["legal_reference"],
            act["source"],
            tuple(described["cautions"].get(caution, caution) for caution in act["cautions"]),
            act.get("prescribed_rule", ""),
            tuple(act.get("forbidden_rules", ())),
            act.get("is_template", False),
        )


ACTS = {act.name: act for act in _read_acts()}
