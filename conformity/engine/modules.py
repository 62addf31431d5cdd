"""A rule, a correction or a way of combining joins the engine by being a module of its package."""

import importlib
import pkgutil
from types import ModuleType


def modules_of(package: str) -> dict[str, ModuleType]:
    found = pkgutil.iter_modules(importlib.import_module(package).__path__)
    return {each.name: importlib.import_module(f"{package}.{each.name}") for each in found}
