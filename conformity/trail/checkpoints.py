"""Hashes as people copy them from paper. Needs no Django."""

import re

from conformity.language import gettext as _
from conformity.refusal import Refusal

FEWEST_DIGITS = 16


def parse_hash(printed: str) -> str:
    """A checkpoint or a key's fingerprint, whole or its beginning, in any grouping and letter case."""
    digits = re.sub(r"[\s\-:\u00ad\u200b…]", "", printed).lower()
    if not re.fullmatch(f"[0-9a-f]{{{FEWEST_DIGITS},64}}", digits):
        raise Refusal(
            _(
                "“%(text)s” is not a checkpoint or fingerprint. Copy at least its first 16 characters, "
                "which are the digits 0 to 9 and the letters `a` to `f`."
            )
            % {"text": printed}
        )
    return digits
