"""An assessment for other programs, as JSON and CSV. Scripts depend on these names, so they are never translated."""

import io
from collections.abc import Iterable, Iterator
from typing import IO, Any

from conformity.assessment.cores import on_all_cores
from conformity.assessment.judging import Assessment
from conformity.engine import Judgement, SampleJudgement, plain
from conformity.tables import write_csv

#: The results that one process judges at a time.
PART = 5000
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
        "results": [
            dict(zip(COLUMNS, entry, strict=False)) for entry in _entries(assessment, assessment.samples.items())
        ],
        "samples": [
            {"sample": name, "verdict": sample.verdict.value, "statement": " ".join(statement_of(assessment, name))}
            for name, sample in assessment.samples.items()
        ],
    }
    if assessment.contents.problems:
        document["problems"] = [problem._asdict() for problem in assessment.contents.problems]
    return document


def write_as_csv(assessment: Assessment, file: IO[str]) -> None:
    write_csv(file, [*COLUMNS, "sample_verdict"], ())
    file.writelines(on_all_cores(_csv_rows, list(assessment.parts(PART))))


def _csv_rows(assessment: Assessment) -> str:
    def rows() -> Iterator[list[Any]]:
        for entry in _entries(assessment, assessment.each_sample(), absent=""):
            numbers, probability, risk = entry[0], entry[14], entry[15]
            entry[0] = str(numbers[0]) if len(numbers) == 1 else " ".join(map(str, numbers))
            entry[11] = f"{entry[11]}"
            if risk != "":
                entry[14], entry[15] = "1" if probability == 1 else f"{probability:.12g}", f"{risk:.12g}"
            entry[16] = " ".join(entry[16])
            yield entry

    text = io.StringIO(newline="")
    write_csv(text, (), rows())
    return text.getvalue()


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


def _entries(
    assessment: Assessment, samples: Iterable[tuple[str, SampleJudgement]], absent: str | None = None
) -> Iterator[list[Any]]:
    """The values of ``COLUMNS``, and then the sample's verdict."""
    records: Any = assessment.contents.records
    # What many results share is worded once. Holding the requirement keeps its id from being used again.
    worded: dict[int, tuple[str | None, str | None, str, bool, object]] = {}
    for _place, sample, sample_verdict, judgements in assessment.in_file_order(samples):
        for judgement in judgements:
            requirement, measurements = judgement.requirement, judgement.measurements
            if (shared := worded.get(id(requirement))) is None:
                if len(worded) > 4096:
                    worded.clear()
                shared = worded[id(requirement)] = (
                    judgement.lower,
                    judgement.upper,
                    str(requirement.rule),
                    judgement.is_sum,
                    requirement,
                )
            lower, upper, rule, is_sum, _basis = shared
            if is_sum or len(measurements) != 1:
                rows, name = rows_and_name(assessment, judgement)
            else:
                record = records[measurements[0].ref]
                rows, name = [record.row], record.parameter
            uncertainty, probability, risk = judgement.uncertainty, judgement.probability_of_conformity, judgement.risk
            accept_from, accept_to = judgement.acceptance_lower, judgement.acceptance_upper
            yield [
                rows,
                sample,
                name,
                judgement.value.text or absent,
                judgement.unit or absent,
                absent if uncertainty is None else uncertainty.text,
                lower or absent,
                upper or absent,
                rule,
                judgement.verdict,
                judgement.reason or absent,
                judgement.case or absent,
                absent if accept_from is None else plain(accept_from),
                absent if accept_to is None else plain(accept_to),
                absent if probability is None else probability,
                absent if risk is None else risk,
                [*judgement.flags],
                sample_verdict,
            ]
