"""Frozen, slotted dataclasses that are cheap to make, since a large file makes several for every row."""

from dataclasses import MISSING, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """Like ``dataclass(frozen=True, slots=True)``, for plain defaults only.

    A frozen dataclass pays for a call to ``object.__setattr__`` on every field. Here the instance is filled as
    an unfrozen twin with the same slots, which is several times faster, and then takes its own class back.
    """
    frozen: Any = dataclass(frozen=True, slots=True)(cls)
    names = [each.name for each in fields(frozen)]
    twin = type(frozen.__name__, (), {"__slots__": frozen.__slots__})
    scope: dict[str, Any] = {"_thaw": object.__setattr__, "_twin": twin, "_frozen": frozen}
    stores = "".join(f"    self.{name} = {name}\n" for name in names)
    check = "    self.__post_init__()\n" if hasattr(frozen, "__post_init__") else ""
    exec(
        f"def __init__(self, {', '.join(names)}):\n"
        f"    _thaw(self, '__class__', _twin)\n{stores}    self.__class__ = _frozen\n{check}",
        scope,
    )
    scope["__init__"].__defaults__ = tuple(each.default for each in fields(frozen) if each.default is not MISSING)
    scope["__init__"].__qualname__ = f"{frozen.__name__}.__init__"
    frozen.__init__ = scope["__init__"]
    return frozen
