"""Frozen, slotted dataclasses that are cheap to make, since a large file makes several for every row."""

from dataclasses import MISSING, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """Like ``dataclass(frozen=True, slots=True)``, for plain defaults only.

    A frozen dataclass pays for a call to ``object.__setattr__`` on every field. Here the instance is filled as
    an unfrozen twin with the same slots, which is several times faster, and then takes its own class.
    """
    frozen: Any = dataclass(frozen=True, slots=True, init=False)(cls)
    names = [each.name for each in fields(frozen)]
    twin = type(frozen.__name__, (), {"__slots__": frozen.__slots__})
    scope: dict[str, Any] = {"_twin": twin, "_frozen": frozen, "_kept": MISSING}
    stores = "".join(f"    self.{name} = {name}\n" for name in names)
    check = "    self.__post_init__()\n" if hasattr(frozen, "__post_init__") else ""
    changed = ", ".join(f"self.{name} if {name} is _kept else {name}" for name in names)
    exec(
        f"def __new__(cls, {', '.join(names)}):\n"
        f"    self = _twin()\n{stores}    self.__class__ = _frozen\n{check}    return self\n"
        f"def __replace__(self, *, {', '.join(f'{name}=_kept' for name in names)}):\n"
        f"    return __new__(_frozen, {changed})\n"
        f"def __getnewargs__(self):\n"
        f"    return {' '.join(f'self.{name},' for name in names)}\n",
        scope,
    )
    scope["__new__"].__defaults__ = tuple(each.default for each in fields(frozen) if each.default is not MISSING)
    scope["__new__"].__qualname__ = frozen.__name__
    for method in ("__new__", "__replace__", "__getnewargs__"):
        setattr(frozen, method, scope[method])
    return frozen


def replace(original: T, /, **changes: Any) -> T:
    """Like ``dataclasses.replace``, for a ``record``, in a fifth of the time."""
    return original.__replace__(**changes)  # type: ignore[attr-defined]
