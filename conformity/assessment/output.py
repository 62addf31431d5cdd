"""An assessment for other programs, as JSON and CSV. Scripts depend on these names, so they are never translated."""

from collections.abc import Iterable, Iterator
from typing import IO

from conformity.assessment.judging import Assessment
from conformity.documents import Json
from conformity.engine import Judgement, SampleJudgement, plain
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


def as_json(assessment: Assessment) -> Json:
    """The document that ``evaluate`` and the API give. It has ``problems`` only where cells were unreadable."""
    document: Json = {
        "results": [entry for entry, _verdict in _entries(assessment, assessment.samples.items())],
        "samples": [
            {"sample": name, "verdict": sample.verdict.value, "statement": " ".join(statement_of(assessment, name))}
            for name, sample in assessment.samples.items()
        ],
    }
    if assessment.contents.problems:
        document["problems"] = [problem._asdict() for problem in assessment.contents.problems]
    return document


def write_as_csv(assessment: Assessment, file: IO[str]) -> None:
    def rows() -> Iterator[list[object]]:
        for entry, sample_verdict in _entries(assessment, assessment.each_sample()):
            entry["rows"], entry["flags"] = " ".join(map(str, entry["rows"])), " ".join(entry["flags"])
            if entry["risk"] is not None:
                for name in ("probability_of_conformity", "risk"):
                    entry[name] = f"{entry[name]:.12g}"
            yield [*entry.values(), sample_verdict]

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
    if len(judgement.measurements) == 1 and not judgement.is_sum:
        record = assessment.record_of(judgement.measurements[0])
        return [record.row], record.parameter
    records = list(map(assessment.record_of, judgement.measurements))
    name = judgement.parameter if judgement.is_sum or not records else records[0].parameter
    return sorted({record.row for record in records}), name


def _entries(assessment: Assessment, samples: Iterable[tuple[str, SampleJudgement]]) -> Iterator[tuple[Json, str]]:
    """Each result under the names of ``COLUMNS`` and in their order, with its sample's verdict."""
    for sample, sample_verdict, judgement in assessment.in_file_order(samples):
        rows, name = rows_and_name(assessment, judgement)
        accept_from, accept_to = judgement.acceptance_lower, judgement.acceptance_upper
        entry = {
            "rows": rows,
            "sample": sample,
            "parameter": name,
            "result": judgement.result,
            "unit": judgement.unit or None,
            "uncertainty": None if judgement.uncertainty is None else judgement.uncertainty.text,
            "lower": judgement.lower,
            "upper": judgement.upper,
            "rule": judgement.rule.label,
            "verdict": judgement.verdict,
            "reason": judgement.reason,
            "case": judgement.case,
            "acceptance_lower": None if accept_from is None else plain(accept_from),
            "acceptance_upper": None if accept_to is None else plain(accept_to),
            "probability_of_conformity": judgement.probability_of_conformity,
            "risk": judgement.risk,
            "flags": list(judgement.flags),
        }
        yield entry, sample_verdict
