"""The pack's pages, which need nothing but a browser."""

from collections.abc import Iterator

from django.template.loader import render_to_string

from conformity import statements
from conformity.audits.evidence import layout
from conformity.batching import batches
from conformity.catalog.selectors import engine_catalog
from conformity.contracts.document import agreement_document
from conformity.contracts.models import Agreement
from conformity.documents import Json
from conformity.reports.models import ReportedSample
from conformity.samples.lines import lines_of
from conformity.samples.models import Sample
from conformity.samples.selectors import load_samples, statement_of, terms_applied
from conformity.trail.models import StoredFile
from conformity.trail.records import Record

SAMPLES_ON_A_PAGE = 100


def pages(records: dict[type[Record], set[int]], about: Json) -> Iterator[tuple[str, str]]:
    """The index holds the first samples and all the agreements, and leads to the rest."""
    stored = StoredFile.objects.in_bulk(records.get(StoredFile, ()))
    paths = {pk: layout.file_path(pk, each.name) for pk, each in stored.items()}
    parts = list(batches(sorted(records[Sample]), SAMPLES_ON_A_PAGE))
    numbers = Sample.objects.in_bulk([pk for part in parts for pk in (part[0], part[-1])])
    names = ["index.html", *(f"samples-{place}.html" for place in range(2, len(parts) + 1))]
    contents = [(name, numbers[part[0]], numbers[part[-1]]) for name, part in zip(names, parts, strict=True)]
    agreements = [
        {"agreement": each, "document": agreement_document(each), "scan": paths.get(each.acceptance.scan_id)}
        for each in Agreement.objects.filter(pk__in=records.get(Agreement, ()), acceptance__isnull=False)
    ]
    for name, part in zip(names, parts, strict=True):
        context = {"about": about, "contents": contents, "samples": list(_samples(part, paths))}
        if name == names[0]:
            context["agreements"] = agreements
        yield name, render_to_string("audits/integrity/pack/index.html", context)
    yield "how-to-check.html", render_to_string("audits/integrity/pack/how-to-check.html", {"about": about})


def _samples(ids: list[int], paths: dict[int, str]) -> Iterator[dict[str, object]]:
    loaded_samples, catalog = load_samples(Sample.objects.filter(pk__in=ids)), engine_catalog()
    terms = terms_applied(loaded_samples)
    reported = list(ReportedSample.objects.filter(sample__in=ids).select_related("report__signature").order_by("pk"))
    for loaded in loaded_samples:
        own = terms.get(loaded.verdict.line_id) if loaded.verdict and loaded.verdict.line_id else None
        yield {
            "loaded": loaded,
            "agreement": own.agreement if own else loaded.sample.order.agreement,
            "statement": statement_of(loaded, terms=own),
            "lines": [
                (line, statements.arithmetic(line.judgement, catalog) if line.judgement else ())
                for line in lines_of(loaded)
            ],
            "revisions": [
                (each, loaded.sign_offs.get(each.pk), paths.get(each.source_id or 0)) for each in loaded.revisions
            ],
            "reports": [
                (each.report, paths.get(each.report.pdf_id)) for each in reported if each.sample_id == loaded.sample.pk
            ],
        }
