from django.http import QueryDict


def ids_in(query: QueryDict, name: str) -> list[int]:
    """What cannot be an id is passed over."""
    return [int(text) for text in query.getlist(name) if text.isdecimal() and len(text) < 18]
