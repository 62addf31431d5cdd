"""An assessment for other programs, as JSON and CSV. Scripts depend on these names, so they are never translated."""

from collections.abc import Iterator
from typing import IO, Any

from conformity.assessment.judging import Assessment
from conformity.engine import Judgement, plain
from conformity.tables import write_csv

COLUMNS = (
    "rows",
    "sample",
    "parameter",
    "result",
    "unit",
    "uncertainty",
    "lower",
    "upper",
    "rule",
    "verdict",
    "reason",
    "case",
    "acceptance_lower",
    "acceptance_upper",
    "probability_of_conformity",
    "risk",
    "flags",
)


def as_json(assessment: Assessment) -> dict[str, Any]:
    """The document that ``evaluate`` and the API give. It has ``problems`` only where cells were unreadable."""
    document: dict[str, Any] = {
        "results": [dict(zip(COLUMNS, entry, strict=True)) for entry in _entries(assessment)],
        "samples": [
            {"sample": name, "verdict": sample.verdict.value, "statement": " ".join(statement_of(assessment, name))}
            for name, sample in assessment.samples.items()
        ],
    }
    if assessment.reading.problems:
        document["problems"] = [problem._asdict() for problem in assessment.reading.problems]
    return document


def write_as_csv(assessment: Assessment, file: IO[str]) -> None:
    def rows() -> Iterator[list[Any]]:
        for entry in _entries(assessment):
            numbers = entry[0]
            entry[0] = numbers[0] if len(numbers) == 1 else " ".join(map(str, numbers))
            entry[-1] = " ".join(entry[-1])
            entry.append(assessment.samples[entry[1]].verdict)
            yield entry

    write_csv(file, [*COLUMNS, "sample_verdict"], rows())


def statement_of(assessment: Assessment, sample: str) -> list[str]:
    """The paragraphs of a sample's statement of conformity."""
    from conformity.statements import Part, statement

    specification = assessment.specification
    part = Part(
        assessment.samples[sample].judgements, specification.title or specification.name if specification else ""
    )
    return [paragraph.text for paragraph in statement(part, catalog=assessment.catalog).paragraphs]


def rows_and_name(assessment: Assessment, judgement: Judgement) -> tuple[list[int], str]:
    """Where a judged value comes from, and its parameter as the file spells it. A sum has its slug."""
    records = list(map(assessment.record_of, judgement.measurements))
    name = judgement.parameter if judgement.is_sum or not records else records[0].parameter
    return sorted({record.row for record in records}), name


def _entries(assessment: Assessment) -> Iterator[list[Any]]:
    records: Any = assessment.reading.records
    # What many results share is worded once: a large file has few limits and rules.
    worded: dict[int, tuple[str | None, str | None, str, bool]] = {}
    for sample, judgement in assessment.in_file_order():
        if (shared := worded.get(id(judgement.basis))) is None:
            shared = judgement.lower, judgement.upper, str(judgement.rule), judgement.is_sum
            worded[id(judgement.basis)] = shared
        lower, upper, rule, is_sum = shared
        if is_sum or len(judgement.measurements) != 1:
            rows, name = rows_and_name(assessment, judgement)
        else:
            record = records[judgement.measurements[0].ref]
            rows, name = [record.row], record.parameter
        uncertainty = judgement.uncertainty
        accept_from, accept_to = judgement.acceptance_lower, judgement.acceptance_upper
        yield [
            rows,
            sample,
            name,
            judgement.value.text or None,
            judgement.unit or None,
            None if uncertainty is None else uncertainty.text,
            lower,
            upper,
            rule,
            judgement.verdict,
            judgement.reason,
            judgement.case,
            None if accept_from is None else plain(accept_from),
            None if accept_to is None else plain(accept_to),
            judgement.probability_of_conformity,
            judgement.risk,
            list(judgement.flags),
        ]
