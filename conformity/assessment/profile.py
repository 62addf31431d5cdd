"""How to read one source: its columns, its codes and which of its rows are not results."""

import json
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import Any, Self, get_args, get_origin

from conformity.assessment.fields import FIELDS
from conformity.documents import Json
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables.dates import DATE_ORDERS

CHOICES = {
    "layout": ("long", "wide", "crosstab"),
    "decimal": ("point", "comma"),
    "date_order": DATE_ORDERS,
    "uncertainty_is": ("expanded", "standard"),
    "nd": ("not-detected", "no-result"),
    "u_column": ("uncertainty", "uranium"),
}
_SHIPPED = Path(__file__).with_name("profiles")


@dataclass(frozen=True)
class Profile:
    """Every reading option. An empty one is worked out from the file; ``docs/files.md`` describes them."""

    name: str = ""
    recognised_by: list[str] = field(default_factory=list)
    encoding: str = ""
    sheet: str = ""
    layout: str = ""
    decimal: str = ""
    date_order: str = ""
    uncertainty_is: str = ""
    nd: str = ""
    u_column: str = ""
    two_header_rows: bool = False
    result_headers: str = ""
    only_these_columns: bool = False
    columns: dict[str, str | list[str]] = field(default_factory=dict)
    fallbacks: dict[str, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    codes: dict[str, dict[str, str]] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    answers: list[str] = field(default_factory=list)
    ignore: list[str] = field(default_factory=list)
    skip: dict[str, list[str]] = field(default_factory=dict)
    keep: dict[str, list[str]] = field(default_factory=dict)
    all_rows: bool = False
    sample_file: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for setting in fields(self):
            if not _has_shape(getattr(self, setting.name), setting.type):
                raise Refusal(
                    _("The profile's setting `%(name)s` has the wrong form. Put text and numbers in quotation marks.")
                    % {"name": setting.name}
                )
        for name, choices in CHOICES.items():
            check_among(filter(None, [getattr(self, name)]), choices)
        check_among([*self.columns, *self.fallbacks, *self.constants, *self.codes], FIELDS)
        if self.sample_file and self.sample_file.keys() != {"key", "results", "samples"}:
            raise Refusal(_("The profile's `sample_file` needs `key`, `results` and `samples`."))
        if self.result_headers and "{parameter}" not in self.result_headers:
            raise Refusal(_("The profile's `result_headers` must hold `{parameter}`."))

    @classmethod
    def from_dict(cls, settings: Mapping[str, Any]) -> Self:
        check_among(settings, [setting.name for setting in fields(cls)])
        return cls(**settings)

    def to_dict(self) -> Json:
        """The settings that are set, fit for JSON."""
        return {name: value for name, value in vars(self).items() if value}

    def over(self, base: "Profile") -> "Profile":
        """These settings, and those of ``base`` where these say nothing."""
        return Profile(**_merged(base.to_dict(), self.to_dict()))


def _merged(base: Json, over: Json) -> Json:
    return base | {
        name: _merged(base.get(name, {}), value) if isinstance(value, dict) else value for name, value in over.items()
    }


def _has_shape(value: object, shape: Any) -> bool:
    origin, inner = get_origin(shape), get_args(shape)
    if origin is list:
        return isinstance(value, list) and all(_has_shape(each, inner[0]) for each in value)
    if origin is dict:
        return isinstance(value, dict) and all(_has_shape(each, inner[1]) for each in value.values())
    return any(_has_shape(value, each) for each in inner) if inner else isinstance(value, shape)


def check_among(names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise Refusal(
                _("`%(name)s` is not known here. Use one of: %(known)s.") % {"name": name, "known": ", ".join(known)}
            )


@cache
def shipped_profiles() -> dict[str, Profile]:
    return {path.stem: _read(path) for path in sorted(_SHIPPED.glob("*.toml"))}


def load_profile(name_or_path: str) -> Profile:
    """A shipped profile, or a TOML or JSON file. For the command line only, since it opens any path."""
    if name_or_path in shipped_profiles():
        return shipped_profiles()[name_or_path]
    try:
        return _read(Path(name_or_path))
    except OSError:
        raise Refusal(
            _("There is no profile %(name)s. Name a file, or one of: %(known)s.")
            % {"name": name_or_path, "known": ", ".join(shipped_profiles())}
        ) from None
    except ValueError as error:
        raise Refusal(
            _("The profile %(name)s is not valid TOML or JSON in UTF-8: %(cause)s.")
            % {"name": name_or_path, "cause": error}
        ) from None


def _read(path: Path) -> Profile:
    text = path.read_text("utf-8-sig")
    settings = json.loads(text) if re.match(r"\s*\{", text) else tomllib.loads(text)
    return Profile.from_dict({"name": path.stem} | settings)
