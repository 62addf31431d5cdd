"""The legal acts whose limits are shipped, and specifications by name: a shipped one, or else a user's file."""

import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from conformity.engine import DecimalMark, Limit, Specification, parse_rule
from conformity.language import get_language
from conformity.language import gettext as _
from conformity.library.rows import limit_from_row
from conformity.library.specification_files import SpecificationFile, read_specification
from conformity.library.texts import DATA, data_rows, translations
from conformity.refusal import Refusal
from conformity.tables import Question


@dataclass(frozen=True)
class Act:
    """An act, where its values were read, and what to check. ``title`` and ``cautions`` are in the active language."""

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


def shipped_specification(name: str) -> Specification:
    """The specification of one of ``ACTS``, titled in the active language."""
    if name not in ACTS:
        raise Refusal(
            _("There is no specification “%(name)s”. Give a file, or one of: %(names)s.")
            % {"name": name[:200], "names": ", ".join(ACTS)}
        )
    return _titled(name, get_language())


def load_specification(name_or_path: str, *, decimal: DecimalMark | None = None) -> SpecificationFile:
    """A shipped specification, or the file at that path. ``decimal`` counts only where the file leaves it open."""
    is_file = False
    with suppress(OSError):
        is_file = name_or_path not in ACTS and Path(name_or_path).is_file()
    if not is_file:
        return SpecificationFile(shipped_specification(name_or_path), ())
    try:
        return read_specification(Path(name_or_path))
    except Question as question:
        if question.option == "decimal" and decimal:
            return read_specification(Path(name_or_path), decimal=decimal)
        if question.option == "decimal":
            raise
        # A command's other reading options are for its results, so they cannot answer.
        raise Refusal(question.text, _("Save the specification as CSV in UTF-8, and try again.")) from None


@cache
def _titled(name: str, _language: str) -> Specification:
    act = ACTS[name]
    rule = parse_rule(act.prescribed_rule) if act.prescribed_rule else None
    limits = () if act.is_template else _limits(name)
    return Specification(name, limits, (), rule, act.forbidden_rules, f"{act.title}, {act_text(act.legal_reference)}")


@cache
def _limits(name: str) -> tuple[Limit, ...]:
    return tuple(limit_from_row(row, decimal="point") for row in data_rows(f"specifications/{name}.csv"))
