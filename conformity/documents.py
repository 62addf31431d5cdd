"""What the content of reports, agreements and jobs is made of."""

from typing import Any

#: A JSON object whose keys vary: a job's outcome, a report's content, a stored record.
Json = dict[str, Any]


def joined(*texts: object, by: str = ", ") -> str:
    """One line from those that are not empty."""
    return by.join(part.strip() for text in texts if text for part in str(text).splitlines() if part.strip())
