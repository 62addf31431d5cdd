"""A program written against a release keeps working. To promise an addition too, run with HOLD_SHAPE=1."""

import os
from pathlib import Path

import pytest

from tests.promises.surface import breaches, command_facts, name_facts, signature_facts


@pytest.mark.parametrize(("name", "facts"), [("commands.txt", command_facts), ("names.txt", name_facts)])
def test_what_was_promised_is_still_there(name, facts):
    path, now = Path(__file__).with_name(name), set(facts())
    if os.environ.get("HOLD_SHAPE"):
        path.write_text("\n".join(sorted(now)) + "\n", encoding="utf-8")
    held = set(path.read_text("utf-8").splitlines())
    assert len(held) > 100
    assert breaches(held, now) == set()


@pytest.mark.parametrize(
    ("later", "breaks"),
    [
        (lambda value, unit="", new=None, *, strict=False: None, False),
        (lambda value="", unit="", *, strict=False: None, False),
        (lambda value, unit="": None, True),
        (lambda value, new=None, unit="", *, strict=False: None, True),
        (lambda value, unit="", *, strict=True: None, True),
        (lambda value, unit="", *, new, strict=False: None, True),
        (lambda text, unit="", *, strict=False: None, True),
    ],
)
def test_additions_pass_and_removals_and_changes_fail(later, breaks):
    held = set(signature_facts("f", lambda value, unit="", *, strict=False: None))
    assert bool(breaches(held, set(signature_facts("f", later)))) == breaks
