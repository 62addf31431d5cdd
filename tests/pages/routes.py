import re
import uuid

from django.urls import URLResolver, get_resolver
from django.urls.converters import UUIDConverter
from django.utils.regex_helper import normalize


def routes(patterns=None, prefix="/"):
    """An address for each route, with the view behind it."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        shape, names = normalize(entry.pattern.regex.pattern)[0]
        address = prefix + shape % {name: example(entry.pattern, name) for name in names}
        if isinstance(entry, URLResolver):
            yield from routes(entry.url_patterns, address)
        else:
            yield address, entry.callback


def example(pattern, name):
    if isinstance(pattern.converters.get(name), UUIDConverter):
        return uuid.UUID(int=1)
    choices = re.search(rf"\(\?P<{name}>([\w-]+)[|)]", pattern.regex.pattern)
    return choices[1] if choices else "1"
