from django.utils.translation import gettext as _

from conformity.pages.validation import require_reason
from conformity.refusal import Refusal

LONGEST_NOTE = 4000


def checked(text: str, longest: int = LONGEST_NOTE) -> str:
    """Free text that both databases store as it is."""
    if len(text) > longest:
        names = {"text": text[:30], "longest": longest}
        raise Refusal(_("“%(text)s…” is longer than %(longest)s characters. Shorten it.") % names)
    if "\x00" in text:
        raise Refusal(_("The text holds a null character, which cannot be stored. Type it again."))
    return text.strip()


def stated(reason: str) -> str:
    """ISO/IEC 17025, 7.5.2."""
    return checked(require_reason(reason))
