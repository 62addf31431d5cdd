"""Figures printed in JCGM 106:2012 and the Eurachem/CITAC guide; see ``examples.CREDIT``."""

import doctest
from pathlib import Path

from conformity.engine.examples import run_examples


def test_every_published_and_boundary_example_is_reproduced():
    checks = run_examples()
    assert [each for each in checks if not each.agrees] == []
    assert len({each.name for each in checks if each.source}) == 14
    assert len({each.name for each in checks if not each.source}) == 86


def test_the_manual_s_examples_run():
    page = Path(__file__).parents[2] / "docs" / "decision-rules.md"
    text = page.read_text("utf-8").replace("```", "")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0))
    assert result.attempted > 10
    assert result.failed == 0
