"""Translation that needs no Django, so that the engine and ``evaluate`` speak every language too."""

from conformity.language.active import (
    LANGUAGES,
    get_language,
    gettext,
    gettext_noop,
    ngettext,
    override,
    pgettext,
)

__all__ = ["LANGUAGES", "get_language", "gettext", "gettext_noop", "ngettext", "override", "pgettext"]
