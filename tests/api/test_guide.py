import doctest
from pathlib import Path

GUIDE = Path(__file__).parents[2] / "docs" / "api.md"


def test_the_guide_runs_against_a_live_server(live_server, api, agreement, metals, monkeypatch):
    monkeypatch.setenv("LAB_ADDRESS", live_server.url)
    monkeypatch.setenv("LAB_TOKEN", api.secret)
    monkeypatch.setenv("no_proxy", "*")
    outcome = doctest.testfile(str(GUIDE), module_relative=False, encoding="utf-8", verbose=False)
    assert outcome.attempted > 10
    assert outcome.failed == 0
