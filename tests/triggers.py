"""Lets a test do what the append-only triggers refuse."""

from contextlib import contextmanager

from conformity.trail.schema import drop_triggers, install_triggers


@contextmanager
def triggers_lifted():
    drop_triggers()
    try:
        yield
    finally:
        install_triggers()
