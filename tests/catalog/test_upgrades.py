"""What a later release's library does to the parameters that a laboratory has."""

import os
import subprocess
import sys
import tarfile
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from conformity import engine
from conformity import library as shipped
from conformity.catalog import selectors, services
from conformity.catalog.models import Delivery, Parameter
from conformity.trail import selectors as trail

pytestmark = pytest.mark.usefixtures("library")
TODAY = shipped.shipped_catalog()


@pytest.fixture
def upgrade(monkeypatch):
    """Start a release that ships today's parameters, with these in their place or beside them."""

    def upgrade(*parameters):
        catalog = engine.Catalog([*TODAY, *parameters])
        monkeypatch.setattr(shipped, "shipped_catalog", lambda: catalog)
        services.load_library()

    return upgrade


@pytest.fixture
def edit(manager):
    def edit(slug, **fields):
        parameter = Parameter.objects.filter(slug=slug).first() or Parameter(slug=slug)
        for name, value in fields.items():
            setattr(parameter, name, value)
        services.save_parameter(parameter, by=manager)

    return edit


def later(slug, **facts):
    return replace(TODAY.get(slug), **facts)


def stored(slug):
    return selectors.engine_catalog().get(slug)


def to(slug, numerator, denominator="1"):
    return (engine.Equivalent(slug, Decimal(numerator), Decimal(denominator)),)


def test_new_facts_arrive_once_as_one_entry_in_the_trail(upgrade):
    before = trail.head().number
    facts = {"aliases": ("Plumbum",), "classes": ("metal",), "conversions": to("lead-oxide", "2", "3")}
    release = later("lead", **facts), engine.Parameter("lead-oxide", {"en": "Lead oxide"})
    upgrade(*release)
    upgrade(*release)
    assert (stored("lead"), stored("lead-oxide")) == release
    entry = trail.head()
    assert (entry.number, entry.action) == (before + 2, "catalog.facts-delivered")
    assert entry.items.get().changes()["classes"] == (None, "metal")


def test_a_wrong_fact_is_corrected_or_withdrawn_and_can_be_put_back(upgrade):
    names = {**TODAY.get("nitrate-as-n").names, "pl": "Azot w azotanach"}
    corrected = later("nitrate-as-n", names=names, symbol="", aliases=("N-NO3",), conversions=())
    upgrade(corrected)
    assert stored("nitrate-as-n") == corrected
    upgrade()
    assert set(stored("nitrate-as-n").spellings) == set(TODAY.get("nitrate-as-n").spellings)
    assert stored("nitrate-as-n").conversions == to("nitrate", "62.004", "14.007")


def test_the_laboratorys_edits_stay_while_other_facts_arrive(upgrade, edit):
    edit("lead", name_en="Lead, total", symbol="", aliases="Ours")
    upgrade(later("lead", names={**TODAY.get("lead").names, "en": "Plumbum"}, symbol="Pb2", aliases=("Blei",)))
    assert (stored("lead").name(), stored("lead").symbol, stored("lead").aliases) == (
        "Lead, total",
        "",
        ("Ours", "Blei"),
    )


def test_what_the_laboratory_removed_never_comes_back(upgrade, edit):
    upgrade(later("lead", aliases=("Plumbum",)))
    edit("lead", aliases="")
    for facts in ({"aliases": ("Plumbum",)}, {"symbol": "Plumbum"}, {}, {"aliases": ("Plumbum",)}):
        upgrade(later("lead", **facts))
        assert selectors.engine_catalog().find("Plumbum") is None


def test_what_the_laboratory_had_first_is_not_withdrawn(upgrade, edit):
    edit("lead", aliases="Plumbum")
    upgrade(later("lead", aliases=("Plumbum",)))
    upgrade()
    assert stored("lead").aliases == ("Plumbum",)


def test_a_conversion_is_never_half_the_laboratorys(upgrade, edit):
    edit("nitrate-as-n", factor="4.43/1")
    upgrade(later("nitrate-as-n", conversions=to("nitrite", "62.004", "14.007")))
    assert stored("nitrate-as-n").conversions == to("nitrate", "4.43")


def test_a_name_that_another_parameter_has_waits_until_it_is_free(upgrade, edit):
    edit("our-own", name_en="Ours", aliases="plumbum\nBlei")
    release = later("lead", aliases=("Plumbum",)), engine.Parameter("new", {"en": "New"}, aliases=("Blei", "Neu"))
    upgrade(*release)
    assert (stored("lead").aliases, stored("new").aliases) == ((), ("Neu",))
    before = trail.head()
    upgrade(*release)
    assert trail.head() == before
    edit("our-own", aliases="")
    upgrade(*release)
    assert (stored("lead").aliases, stored("new").aliases) == (("Plumbum",), ("Neu", "Blei"))


def test_a_release_can_move_a_name_or_share_it_between_its_own_parameters(upgrade):
    upgrade(later("aluminium", aliases=("Pb", "Cd")), later("lead", symbol=""))
    catalog = selectors.engine_catalog()
    assert catalog.find("Pb").slug == "aluminium"
    assert {each.slug for each in catalog.candidates("Cd")} == {"aluminium", "cadmium"}


def test_the_laboratorys_own_parameter_gets_nothing_from_a_shipped_one_with_its_slug(upgrade, edit):
    edit("ammonia", name_en="Ammonia")
    upgrade(engine.Parameter("ammonia", {"en": "Ammonia gas"}, symbol="NH3(g)"))
    assert stored("ammonia") == engine.Parameter("ammonia", {"en": "Ammonia"})


def test_without_deliveries_the_trail_says_what_was_shipped(upgrade, edit):
    """Release 0.1.0 kept none for parameters."""
    edit("aluminium", aliases="", cas="")
    Delivery.objects.filter(item__startswith="parameter:").delete()
    before = trail.head()
    upgrade()
    assert trail.head() == before
    upgrade(later("aluminium", aliases=(*TODAY.get("aluminium").aliases, "Alu")))
    assert (stored("aluminium").aliases, stored("aluminium").cas) == (("Alu",), "")


def test_with_nothing_new_a_start_only_reads(django_assert_max_num_queries):
    with django_assert_max_num_queries(12) as asked:
        services.load_library()
    assert not [each for each in asked if each["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]


REMOVE_NAMES_AND_UPGRADE = """
from django.core.management import call_command
from conformity import library
from conformity.catalog import models, selectors, services
call_command("migrate", verbosity=0)
models.Parameter.objects.filter(slug="aluminium").update(aliases="")
services.load_library()
stored = selectors.engine_catalog()
print(*[each.slug for each in library.shipped_catalog() if set(each.spellings) != set(stored.get(each.slug).spellings)])
print(models.Delivery.objects.filter(item__startswith="parameter:", facts__isnull=True).count())
"""


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_the_first_releases_folder_gets_todays_names_but_not_those_it_removed(tmp_path):
    with tarfile.open(Path(__file__).parents[1] / "promises/stored/0.1.0/data.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    variables = os.environ | {"LABCOMPLIANCE_DATA": str(tmp_path), "DJANGO_SETTINGS_MODULE": "labcompliance.settings"}
    command = [sys.executable, "-m", "labcompliance", "shell", "-v0", "-c", REMOVE_NAMES_AND_UPGRADE]
    assert subprocess.check_output(command, env=variables, text=True).split() == ["aluminium", "0"]
