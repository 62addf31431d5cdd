"""JSON in, with no digit lost and nothing guessed."""

import json
from typing import IO, Any, NoReturn

from django.utils.translation import gettext as _
from rest_framework import negotiation, parsers

from conformity.api.errors import TooLarge
from conformity.documents import Json
from conformity.refusal import Refusal
from conformity.tables import Number
from conformity.tables.limits import MEGABYTE

MAX_BYTES = 10 * MEGABYTE


class ExactJsonParser(parsers.BaseParser):
    """A number with a fraction or an exponent stays the text that was sent, and never becomes a float."""

    media_type = "application/json"

    def parse(self, stream: IO[bytes], media_type: str | None = None, parser_context: object = None) -> Any:
        body = stream.read(MAX_BYTES + 1)
        if len(body) > MAX_BYTES:
            raise TooLarge(_("The request is larger than %(limit)s MB. Split it.") % {"limit": MAX_BYTES // MEGABYTE})
        try:
            data = json.loads(
                body.decode("utf-8-sig"), parse_float=Number, parse_constant=_no_number, object_pairs_hook=_object
            )
            # JSON can spell half of a surrogate pair, which no database or answer can hold.
            json.dumps(data, ensure_ascii=False).encode()
        except (ValueError, RecursionError) as error:
            raise Refusal(_("The body is not JSON in UTF-8: %(cause)s") % {"cause": error}) from None
        return data


def _no_number(word: str) -> NoReturn:
    raise ValueError(word)


def _object(pairs: list[tuple[str, object]]) -> Json:
    found: Json = {}
    for name, value in pairs:
        if name in found:
            raise given_twice(name)
        found[name] = value
    return found


def given_twice(name: str) -> Refusal:
    return Refusal(_("%(name)s is given twice. Keep one.") % {"name": json.dumps(name[:100])})


class AlwaysJson(negotiation.DefaultContentNegotiation):
    """Each address answers in one form, whatever ``Accept`` asks for."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> tuple[Any, str]:
        return renderers[0], renderers[0].media_type
