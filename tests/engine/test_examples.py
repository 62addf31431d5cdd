"""Figures printed in JCGM 106:2012 and the Eurachem/CITAC guide; see ``examples.CREDIT``."""

from conformity.engine.examples import run_examples


def test_every_published_and_boundary_example_is_reproduced():
    checks = run_examples()
    assert [each for each in checks if not each.agrees] == []
    assert len({each.name for each in checks if each.source}) == 14
    assert len({each.name for each in checks if not each.source}) == 86
