"""Translation that needs no Django, so that the engine and ``evaluate`` speak every language too."""

import gettext as gnu
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = {"en": "English", "sr-latn": "Srpski (latinica)", "sr-cyrl": "Српски (ћирилица)", "pl": "Polski"}
LOCALES = {"en": "en", "sr-latn": "sr_Latn", "sr-cyrl": "sr_Cyrl", "pl": "pl"}
COMPILED = Path(__file__).parent / "compiled"

_chosen = ContextVar("language", default="en")


@contextmanager
def _choose(language: str) -> Iterator[None]:
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


_get: Callable[[], str | None] = _chosen.get
_override: Callable[[str], AbstractContextManager[None]] = _choose


def follow(get: Callable[[], str | None], override: Callable[[str], AbstractContextManager[None]]) -> None:
    """Let Django keep the active language, so that a process never has two."""
    global _get, _override
    _get, _override = get, override


def get_language() -> str:
    language = _get()
    return language if language in LANGUAGES else "en"


def override(language: str) -> AbstractContextManager[None]:
    """Speak ``language``, a key of ``LANGUAGES``, inside a ``with`` block."""
    return _override(language)


def compiled_path(language: str) -> Path:
    return COMPILED / LOCALES[language] / "LC_MESSAGES" / "django.mo"


@cache
def _catalog(language: str) -> gnu.NullTranslations:
    if language == "en":
        return gnu.NullTranslations()
    with compiled_path(language).open("rb") as file:
        return gnu.GNUTranslations(file)


def gettext(message: str) -> str:
    return _catalog(get_language()).gettext(message)


def ngettext(singular: str, plural: str, number: int) -> str:
    return _catalog(get_language()).ngettext(singular, plural, number)


def gettext_noop(message: str) -> str:
    """Mark a message for translation where it is defined; ``gettext`` translates it where it is shown."""
    return message
