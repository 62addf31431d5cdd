"""An assessment for a person: a table of each sample's results, then its statement."""

from collections import Counter
from typing import IO

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from conformity import statements
from conformity.assessment.judging import Assessment
from conformity.assessment.output import rows_and_name, statement_of
from conformity.assessment.printable import printable, row_ranges
from conformity.engine import Judgement, Verdict
from conformity.language import gettext as _

_COLOURS = {
    Verdict.PASS: "green",
    Verdict.CONDITIONAL_PASS: "yellow",
    Verdict.CONDITIONAL_FAIL: "dark_orange",
    Verdict.FAIL: "bold red",
    Verdict.INCOMPLETE: "magenta",
    Verdict.NOT_EVALUATED: "dim",
}
_WIDTH_OF_A_FILE = 120
_WIDTH_OF_PROSE = 110


def print_assessment(assessment: Assessment, file: IO[str]) -> None:
    console = Console(file=file, width=None if file.isatty() else _WIDTH_OF_A_FILE, markup=False, highlight=False)
    for name, sample in assessment.samples.items():
        console.print(Text.assemble(_text(name or _("Sample"), "bold"), "   ", _verdict(sample.verdict)))
        console.print(_results(assessment, sample.judgements))
        for paragraph in statement_of(assessment, name):
            console.print(Padding(_text(paragraph), (0, 1), expand=False), width=_WIDTH_OF_PROSE)
        console.print()
    if len(assessment.samples) > 1:
        console.print(_totals(assessment))


def _text(text: str, style: str = "") -> Text:
    return Text(printable(text), style)


def _verdict(verdict: Verdict) -> Text:
    return Text(f"{statements.SHAPES[verdict]} {statements.verdict_label(verdict)}", _COLOURS[verdict])


def _table(*headers: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, collapse_padding=True)
    for header in headers:
        # A number cut short would be another number.
        table.add_column(header, overflow="fold")
    return table


def _results(assessment: Assessment, judgements: tuple[Judgement, ...]) -> Table:
    headers = [_("Row"), _("Parameter"), _("Result"), _("Limit"), _("Acceptance"), _("Verdict"), _("Risk")]
    several_rules = len({str(judgement.rule) for judgement in judgements}) > 1
    table = _table(*headers, *[_("Decision rule")] * several_rules)
    for judgement in judgements:
        rows, name = rows_and_name(assessment, judgement)
        shown = statements.printed(judgement)
        verdict = _verdict(judgement.verdict)
        if judgement.reason:
            verdict.append(f": {statements.reason_label(judgement.reason)}")
        table.add_row(
            _text(row_ranges(rows), "dim"),
            _text(statements.judged_name(judgement, assessment.catalog) if judgement.is_sum else name),
            _text(shown.text),
            _text(shown.limit),
            _text(shown.acceptance),
            verdict,
            _text("" if judgement.risk is None else statements.format_percent(judgement.risk)),
            *[_text(str(judgement.rule))] * several_rules,
        )
    return table


def _totals(assessment: Assessment) -> Table:
    samples = Counter(sample.verdict for sample in assessment.samples.values())
    results = Counter(each.verdict for sample in assessment.samples.values() for each in sample.judgements)
    table = _table(_("Verdict"), _("Samples"), _("Results"))
    for verdict in Verdict:
        if samples[verdict] or results[verdict]:
            table.add_row(_verdict(verdict), str(samples[verdict]), str(results[verdict]))
    return table
