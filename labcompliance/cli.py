"""``labcompliance COMMAND``. Commands are imported one at a time, so ``evaluate`` never waits for Django."""

import ast
import importlib
import os
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path

from conformity.refusal import Refusal
from labcompliance import __version__, commands


def main(arguments: Sequence[str] | None = None) -> int:
    name, *rest = (sys.argv[1:] if arguments is None else arguments) or ["--help"]
    if name == "--version":
        print(__version__)
        return 0
    if name in {"-h", "--help"}:
        print(_usage())
        return 0
    try:
        if name in _names():
            return int(importlib.import_module(f"{commands.__name__}.{name}").main(rest))
        return _run_django_command(name, rest)
    except Refusal as refusal:
        print(*refusal.reasons, sep="\n", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader (`head`, a closed pager) has left; the interpreter must not try to flush to it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(commands.__path__) if not module.name.startswith("_")]


def _usage() -> str:
    lines = ["usage: labcompliance COMMAND [--help]", ""]
    for name in _names():
        source = Path(commands.__path__[0], f"{name}.py").read_text("utf-8")
        summary = (ast.get_docstring(ast.parse(source)) or "").partition("\n")[0]
        lines.append(f"  {name:<12}{summary}")
    return "\n".join([*lines, "", "`labcompliance help` lists Django's own commands."])


def _run_django_command(name: str, arguments: list[str]) -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labcompliance.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(["labcompliance", name, *arguments])
    return 0
