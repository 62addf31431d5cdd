"""What a signatory chooses for a report. Everything else comes from the records."""

from collections.abc import Sequence
from dataclasses import dataclass

from conformity.documents import Json
from conformity.reports.models import Report
from conformity.samples.models import Sample

MOST_SAMPLES = 200


@dataclass(frozen=True)
class Draft:
    samples: Sequence[Sample]
    #: The client's, unless given. An amendment keeps the original's, so that the two can be compared.
    language: str = ""
    annex: bool = False
    opinion: str = ""
    #: Where the tests were done, if not at the laboratory's address.
    place: str = ""
    amends: Report | None = None
    reason: str = ""

    def to_json(self) -> Json:
        ids = {"samples": sorted(sample.pk for sample in self.samples), "amends": self.amends and self.amends.pk}
        return vars(self) | ids

    @classmethod
    def from_json(cls, stored: Json) -> "Draft":
        samples = list(Sample.objects.filter(pk__in=stored["samples"]).order_by("pk"))
        amends = Report.objects.get(pk=stored["amends"]) if stored["amends"] else None
        return cls(**{**stored, "samples": samples, "amends": amends})

    @classmethod
    def amending(cls, report: Report, reason: str = "") -> "Draft":
        """The same samples and choices as the report had."""
        return cls.from_json(report.signature.draft | {"amends": report.pk, "reason": reason})
