"""What other programs can depend on, as one fact in a line. A fact that is gone is a broken promise."""

import argparse
import enum
import importlib
import inspect
import pkgutil
import re
from contextlib import suppress
from pathlib import Path
from unittest import mock

from conformity import assessment, engine, library
from labcompliance import commands

ROOT = Path(__file__).parents[2]


def command_names():
    return [each.name for each in pkgutil.iter_modules(commands.__path__) if not each.name.startswith("_")]


def parser_of(name):
    with mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit) as parse:
        with suppress(SystemExit):
            importlib.import_module(f"{commands.__name__}.{name}").main([])
        return parse.call_args.args[0]


def command_facts():
    for name in command_names():
        actions = parser_of(name)._actions
        positional = [each for each in actions if not each.option_strings]
        for action in actions:
            for option in action.option_strings or [f"argument {positional.index(action) + 1}"]:
                owner = f"labcompliance {name}: {option}"
                yield f"{owner} is a switch" if action.nargs == 0 else f"{owner} takes a value"
                yield from (f"{owner} takes {choice}" for choice in action.choices or ())
                yield from [f"{owner} is required"] * action.required
    codes = {
        "--rule": [*engine.RULES, *engine.NAMED_RULES],
        "--spec": library.ACTS,
        "--profile": assessment.shipped_profiles(),
        "--column": assessment.FIELDS,
    }
    yield from (f"labcompliance evaluate: {option} takes {code}" for option in codes for code in codes[option])
    yield from (f"labcompliance evaluate: CSV column {n} is {each}" for n, each in enumerate(assessment.COLUMNS, 1))


def documented_names():
    """The tables of docs/python.md: a module or a class, and what is public in it."""
    rows = re.findall(r"^\| `([\w.]+)` \| (.+) \|$", (ROOT / "docs" / "python.md").read_text("utf-8"), re.MULTILINE)
    return [(owner, name) for owner, names in rows for name in re.findall(r"`(\w+)`", names)]


def name_facts():
    for owner, name in documented_names():
        holder, path = pkgutil.resolve_name(owner), f"{owner}.{name}"
        if inspect.isclass(holder):
            assert hasattr(holder, name) or name in holder.__dataclass_fields__, path
            yield f"{path}: is an attribute"
        elif isinstance(thing := getattr(holder, name), enum.EnumType):
            yield from (f"{path}: {member.name} is {member.value}" for member in thing)
        else:
            yield from signature_facts(path, thing)


def signature_facts(path, function):
    yield f"{path}: is callable"
    for place, each in enumerate(inspect.signature(function).parameters.values(), 1):
        yield f"{path}: {each.name} is " + ("a keyword" if each.kind is each.KEYWORD_ONLY else f"argument {place}")
        if each.default is not each.empty:
            yield f"{path}: {each.name} defaults to {each.default!r}"
        elif each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield f"{path}: {each.name} is required"


def breaches(held, now):
    """What is gone, and what an existing call must now bring."""
    owners = {line.split(": ")[0] for line in held}
    gone = {line for line in held - now if not line.endswith(" is required")}
    return gone | {line for line in now - held if line.endswith(" is required") and line.split(": ")[0] in owners}
