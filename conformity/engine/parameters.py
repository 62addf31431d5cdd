"""What is measured, and how a name finds it: exactly, never by likeness."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from conformity.engine.codes import Kind


@lru_cache(maxsize=16384)
def name_key(name: str) -> str:
    """A name without its letter case and spare spaces; NO₃ is NO3."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


@dataclass(frozen=True, slots=True)
class Equivalent:
    """The same substance expressed otherwise: this parameter × numerator / denominator is ``parameter``."""

    parameter: str
    numerator: Decimal
    denominator: Decimal


@dataclass(frozen=True, slots=True)
class Parameter:
    slug: str
    names: Mapping[str, str] = field(default_factory=dict, hash=False)
    symbol: str = ""
    aliases: tuple[str, ...] = ()
    cas: str = ""
    kind: Kind = Kind.QUANTITY
    classes: tuple[str, ...] = ()
    conversions: tuple[Equivalent, ...] = ()

    def name(self, language: str = "en") -> str:
        return self.names.get(language) or self.names.get("en") or self.slug

    @property
    def spellings(self) -> tuple[str, ...]:
        return tuple(each for each in (self.slug, *self.names.values(), self.symbol, *self.aliases, self.cas) if each)


class Catalog:
    """Parameters by slug, name, symbol, alias or CAS number, in any letter case."""

    def __init__(self, parameters: Iterable[Parameter] = ()) -> None:
        self._by_slug = {parameter.slug: parameter for parameter in parameters}
        self._by_name: dict[str, dict[str, Parameter]] = {}
        self._factors: dict[str, dict[str, Equivalent]] = {}
        for parameter in self:
            for spelling in parameter.spellings:
                self._by_name.setdefault(name_key(spelling), {})[parameter.slug] = parameter
            for each in parameter.conversions:
                self._factors.setdefault(parameter.slug, {})[each.parameter] = each
                inverse = Equivalent(parameter.slug, each.denominator, each.numerator)
                self._factors.setdefault(each.parameter, {}).setdefault(parameter.slug, inverse)

    def __iter__(self) -> Iterator[Parameter]:
        return iter(self._by_slug.values())

    def __len__(self) -> int:
        return len(self._by_slug)

    def get(self, slug: str) -> Parameter | None:
        return self._by_slug.get(slug)

    def namesakes(self, name: str) -> tuple[Parameter, ...]:
        """Every parameter of that name in any letter case."""
        return tuple(self._by_name.get(name_key(name), {}).values())

    def candidates(self, name: str) -> tuple[Parameter, ...]:
        """Every parameter of that name. Letter case counts only where it tells two apart, as with Co and CO."""
        if name in self._by_slug:
            return (self._by_slug[name],)
        found = self.namesakes(name)
        if len(found) > 1:
            return tuple(each for each in found if name.strip() in each.spellings) or found
        return found

    def find(self, name: str) -> Parameter | None:
        """The one parameter of that name; none if there are several."""
        found = self.candidates(name)
        return found[0] if len(found) == 1 else None

    def equivalents(self, slug: str) -> tuple[Equivalent, ...]:
        """What a result for this parameter converts to, whichever of the two states the factor."""
        return tuple(self._factors.get(slug, {}).values())
