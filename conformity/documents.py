"""The type of a JSON object whose keys vary: a job's outcome, a report's content, a stored record."""

from typing import Any

Json = dict[str, Any]
