"""The manual describes the product as it is."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from conformity.engine import Flag, Reason, parse_rule
from conformity.statements import rule_figure
from labcompliance.cli import main
from tests.promises.surface import command_names

ROOT = Path(__file__).parents[1]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


def anchors(text):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in re.findall(r"^#+ (.+)", text, re.M)}


@pytest.mark.parametrize("page", ["docs/decision-rules.md", "docs/python.md"])
def test_the_python_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = doctest.DocTestParser().get_doctest(PAGES[page].replace("```", ""), {}, page, None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted > 10
    assert outcome.failed == 0


@pytest.mark.parametrize("rule", ["simple", "guarded-acceptance", "guarded-rejection", "non-binary"])
def test_a_rules_picture_is_the_one_that_the_product_draws(rule):
    assert (ROOT / "docs" / "images" / f"{rule}.svg").read_text("utf-8").strip() == rule_figure(parse_rule(rule))


def test_the_commands_that_need_no_laboratory_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    lines = re.findall(r"^\S*labcompliance ((?:evaluate|risk) .+)", "\n".join(PAGES.values()), re.M)
    assert len(lines) > 4
    assert [line for line in lines if main(shlex.split(line))] == []


@pytest.mark.parametrize("page", sorted(PAGES))
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target.read_text("utf-8")), anchor


def test_every_page_command_and_code_is_listed():
    assert [page for page in PAGES if page != "README.md" and f"({page})" not in PAGES["README.md"]] == []
    assert [name for name in command_names() if f"| `{name}" not in PAGES["docs/commands.md"]] == []
    assert [flag for flag in Flag if f"`{flag}`" not in PAGES["docs/commands.md"]] == []
    assert [reason for reason in Reason if f"`{reason}`" not in PAGES["docs/decision-rules.md"]] == []


def test_the_variables_described_are_those_that_are_read():
    source = "".join(
        path.read_text("utf-8") for top in ("conformity", "labcompliance") for path in (ROOT / top).rglob("*.py")
    )
    variables = re.compile(r"LABCOMPLIANCE_[A-Z_]+")
    assert set(variables.findall(source)) == set(variables.findall(PAGES["docs/operations.md"]))


def test_every_test_cited_for_a_clause_exists():
    cited = re.findall(r"`([\w/]+\.py)(?:::(\w+))?`", PAGES["docs/iso-17025.md"])
    assert len(cited) > 20
    for name, test in cited:
        assert f"def {test or 'test_'}" in (ROOT / "tests" / name).read_text("utf-8"), (name, test)
