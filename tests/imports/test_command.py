import pytest

from conformity.imports.models import SavedProfile
from conformity.samples.models import Sample
from conformity.trail.models import Entry
from labcompliance.cli import main
from tests.fixtures.imports import HEADER, csv_file, on_record


@pytest.fixture
def command(agreement, metals, tmp_path, capsys):
    def run(rows, *options, header=HEADER):
        path = tmp_path / "results.csv"
        path.write_bytes(csv_file(*rows, header=header)[1])
        status = main(["import", str(path), "--agreement", "WATER", "--user", "analyst", *options])
        return status, *capsys.readouterr()

    return run


def test_the_command_records_and_judges_before_it_returns(command):
    status, out, _err = command(["W-1,Pb,9.2,µg/l"], "--date", "2026-03-01")
    assert (status, on_record()) == (0, [("W-1", "lead", "9.2")])
    assert "New results: 1." in out
    assert "conditional-pass 1" in out
    assert str(Sample.objects.get().revision.sampled_on) == "2026-03-01"
    assert command(["W-1,Pb,9.2,µg/l"])[0] == 0


def test_a_dry_run_says_the_same_and_writes_nothing(command):
    rows, entries = ["W-1,Pb,9.2,µg/l", "W-1,Cd,x,µg/l"], Entry.objects.count()
    status, out, err = command(rows, "--dry-run")
    assert (status, Entry.objects.count()) == (1, entries)
    assert "Row 3, column result" in err
    assert command(rows) == (1, out.replace("This was a dry run: nothing was recorded.\n", ""), err)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "--decimal comma"),
        (["--user", "nobody"], "no user nobody"),
        (["--user", "manager"], "analyst"),
        (["--agreement", "NONE"], "No agreement NONE"),
        (["--subject", "food"], "--subject drinking-water"),
        (["--condition", "moonlight"], "moonlight"),
    ],
)
def test_a_refusal_names_its_remedy_and_leaves_no_trace(command, options, words):
    entries = Entry.objects.count()
    status, out, err = command(['W-1,Pb,"1,234",µg/l'], *options)
    assert (status, out, Entry.objects.count()) == (2, "", entries)
    assert words in err


def test_it_takes_reading_options_and_saved_profiles(command):
    SavedProfile.objects.create(name="Spectrometer", settings={"names": {"Blei": "lead"}})
    options = ["--profile", "Spectrometer", "--column", "result=Messwert", "--decimal", "comma"]
    assert command(['W-1,Blei,"1,234",µg/l'], *options, header="sample,parameter,Messwert,unit")[0] == 0
    assert on_record() == [("W-1", "lead", "1.234")]


def test_unknown_names_are_ignored_only_on_request(command):
    rows = ["W-1,Pb,2,µg/l", "W-1,Rack,7,"]
    status, _out, err = command(rows)
    assert (status, on_record(), "--ignore-unknown" in err) == (1, [], True)
    status, _out, err = command(rows, "--ignore-unknown")
    assert (status, on_record(), "without them: Rack." in err) == (0, [("W-1", "lead", "2")], True)
