"""The one exception that users are meant to read."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class Refusal(Exception):
    """Input or a step that is turned down, with the place, the cause and the remedy in the user's language.

    Pages show it, the API answers 400 with it and commands print it and exit with 2. ``options`` are further lines
    that name options of the command line, which pages leave out.
    """

    def __init__(self, *reasons: object, options: Iterable[str] = ()) -> None:
        self.reasons_on_a_page = tuple(str(reason) for reason in reasons)
        self.reasons = (*self.reasons_on_a_page, *options)
        super().__init__(*self.reasons)

    def __str__(self) -> str:
        return " ".join(self.reasons)


class NotAllowed(Refusal):
    """The step is possible, but not for this person."""


@contextmanager
def at(place: object) -> Iterator[None]:
    """Say where a refusal arose."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(*(f"{place}: {reason}" for reason in refusal.reasons)) from None
