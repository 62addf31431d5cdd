"""A report as it would be issued now. Nothing is written."""

import hashlib
import json
from dataclasses import dataclass

from conformity.documents import Json
from conformity.reports import checks, typesetting
from conformity.reports.content.body import compose
from conformity.reports.content.sources import Sources
from conformity.reports.draft import Draft


@dataclass(frozen=True)
class Preview:
    sources: Sources
    content: Json
    obstacles: list[str]
    warnings: list[str]

    @property
    def digest(self) -> str:
        """A corrected result changes it even where the printed figures stay the same."""
        text = json.dumps([self.content, self.sources.cited_records()], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def pdf(self) -> bytes:
        return typesetting.to_pdf("report", self.content | {"issue": None}, self.sources.laboratory)

    def pages(self) -> list[bytes]:
        return typesetting.to_pages("report", self.content | {"issue": None}, self.sources.laboratory)


def preview(draft: Draft) -> Preview:
    sources = Sources(draft)
    content = compose(sources)
    return Preview(sources, content, checks.obstacles(sources), checks.warnings(sources, content))
