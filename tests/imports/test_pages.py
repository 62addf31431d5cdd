import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from conformity import tables
from conformity.accounts.permissions import Role
from conformity.contracts import services as contracts
from conformity.imports import services
from conformity.imports.models import Import, SavedProfile
from conformity.jobs.runner import run_due
from conformity.samples.models import Sample
from conformity.trail.models import StoredFile
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import bring_into_force, make_line
from tests.fixtures.imports import csv_file, on_record
from tests.fixtures.people import make_user


class Visitor:
    """Fills in the pages' forms as a browser would."""

    def __init__(self, client, agreement):
        self.client, self.agreement = client, agreement

    def upload(self, file, **fields):
        data = {"file": SimpleUploadedFile(*file), "agreement": self.agreement.pk} | fields
        self.page = self.client.post(reverse("imports:upload"), data, follow=True)
        return self.page.text

    def send(self, **changes):
        form, upload = self.page.context["form"], self.page.context["upload"]
        shown = {field.name: field.value() for field in form if field.value()}
        data = shown | {"preview": upload.job_id} | changes
        self.page = self.client.post(reverse("imports:decide", args=[upload.pk]), data, follow=True)
        return self.page.text

    def confirm(self):
        self.send(confirm="")
        run_due()
        return self.reload()

    def reload(self):
        self.page = self.client.get(self.page.context["upload"].get_absolute_url())
        return self.page.text

    def save_profile(self, name):
        address = reverse("imports:save-profile", args=[self.page.context["upload"].pk])
        return self.client.post(address, {"name": name}, follow=True).text


@pytest.fixture
def visitor(client, agreement, metals, analyst):
    client.force_login(analyst)
    return Visitor(client, agreement)


def test_a_preview_lists_every_problem_by_row_and_records_nothing(visitor):
    page = visitor.upload(csv_file("W-1,Pb,2,µg/l", "W-1,Cd,<b>x,µg/l", "W-2,Unobtainium,1,µg/l"))
    assert [(each.row, each.column) for each in visitor.page.context["page"]] == [(3, "result"), (4, "result")]
    assert "Record 1 result" in page
    assert "<b>x" not in page
    assert not Sample.objects.exists()
    assert "Results recorded" in visitor.confirm()
    assert on_record() == [("W-1", "lead", "2")]
    assert "results.csv" in visitor.client.get(reverse("imports:list")).text


def test_rows_not_taken_download_with_their_reasons_and_stay_text(visitor):
    visitor.upload(csv_file("W-1,Pb,2,µg/l", "W-1,Cd,=1+1,µg/l"))
    download = visitor.client.get(reverse("imports:not-taken", args=[Import.objects.get().pk])).content
    header, row = (each.cells for each in tables.read(download).rows)
    assert header == ["Row", "Reason", "sample", "parameter", "result", "unit"]
    assert (row[0], row[2:4]) == ("3", ["W-1", "Cd"])
    assert "=1+1" in row[1]
    assert b",'=1+1," in download


@pytest.mark.parametrize(("answer", "value"), [("comma", "1.234"), ("point", "1234")])
def test_a_number_with_two_readings_is_asked_about(visitor, answer, value):
    assert "can be read in two ways" in visitor.upload(csv_file('W-1,Pb,"1,234",µg/l'))
    visitor.send(answer=answer)
    visitor.confirm()
    assert on_record() == [("W-1", "lead", value)]


def test_an_agreement_for_several_subjects_asks_which_was_tested(visitor, customer, drinking_water, manager):
    limits = [{"parameter": "lead", "upper": "500", "unit": "µg/l"}]
    wastewater = make_specification(manager, limits, code="OUTFALL", subject="waste-water")
    lines = [make_line(each, by=manager, rule="simple") for each in (drinking_water, wastewater)]
    visitor.agreement = bring_into_force(contracts.draft_agreement(customer, lines, by=manager), by=manager)
    assert "What was tested?" in visitor.upload(csv_file("W-1,Pb,200,µg/l"))
    visitor.send(answer="waste-water")
    visitor.confirm()
    assert Sample.objects.get().verdict == "pass"


def test_columns_and_names_taught_once_serve_the_next_file(visitor):
    header = "Probe,Parameter,Messwert,Einheit"
    assert "cannot be read as it stands" in visitor.upload(csv_file("W-1,Blei ges.,2.5,µg/l", header=header))
    page = visitor.send(**{"column-0": "sample", "column-2": "result", "column-3": "unit"})
    assert "Which parameters are these?" in page
    visitor.send(**{"name-0": "lead"})
    assert "is saved" in visitor.save_profile("Spectrometer")
    assert "Spectrometer" in visitor.upload(csv_file("W-2,Blei ges.,3.5,µg/l", header=header))
    SavedProfile.objects.update(settings={"names": {"Blei ges.": "nickel"}})
    visitor.confirm()
    assert on_record() == [("W-2", "lead", "3.5")]


def test_a_profile_does_not_take_the_name_of_another(visitor):
    SavedProfile.objects.create(name="Old", settings={"decimal": "comma"})
    visitor.upload(csv_file("W-1,Pb,2,µg/l"))
    assert "already called Old" in visitor.save_profile("Old")
    assert "built-in profile" in visitor.save_profile("esdat")


def test_a_saved_profile_shows_what_it_was_taught_and_can_be_deleted(visitor):
    saved = SavedProfile.objects.create(name="Old", settings={"columns": {"result": "<Wert>"}})
    page = visitor.client.get(reverse("admin:imports_savedprofile_change", args=[saved.pk])).text
    assert "&lt;Wert&gt; → Result" in page
    visitor.client.post(reverse("admin:imports_savedprofile_delete", args=[saved.pk]), {"post": "yes"})
    assert not SavedProfile.objects.exists()


def test_of_two_columns_that_could_hold_the_results_the_user_picks_one(visitor):
    page = visitor.upload(csv_file("W-1,Pb,2,3,µg/l", header="sample,parameter,value,concentration,unit"))
    assert "Several columns" in page
    visitor.send(answer="result=concentration")
    visitor.confirm()
    assert on_record() == [("W-1", "lead", "3")]


def test_a_column_can_be_left_out_and_taken_back(visitor):
    visitor.upload(csv_file("W-1,2,1", header="sample,Pb (µg/l),Cd (µg/l)"))
    assert "Record 1 result" in visitor.send(**{"column-2": "-"})
    assert "Record 2 results" in visitor.send(**{"column-2": ""})


def test_a_change_that_was_not_previewed_is_not_confirmed(visitor):
    visitor.upload(csv_file("W-1,Pb,2,µg/l", "W-1,Kadm uk.,1,µg/l"))
    assert "Record 2 results" in visitor.send(confirm="", **{"name-0": "cadmium"})
    assert "has changed since" in visitor.send(confirm="", preview="0")
    assert Import.objects.get().confirmed_at is None


def test_the_same_file_again_says_so_and_offers_nothing_to_record(visitor):
    visitor.upload(csv_file("W-1,Pb,2,µg/l"))
    visitor.confirm()
    page = visitor.upload(csv_file("W-1,Pb,2,µg/l"))
    assert "imported before" in page
    assert 'name="confirm"' not in page


def test_a_large_file_is_previewed_in_the_background(visitor, monkeypatch):
    monkeypatch.setattr(services, "FEW_CELLS", 4)
    assert "<progress" in visitor.upload(csv_file("W-1,Pb,2,µg/l"))
    run_due()
    assert "Record 1 result" in visitor.reload()


def test_a_file_past_the_limit_or_no_table_is_refused_before_it_is_kept(visitor, monkeypatch):
    kept = StoredFile.objects.count()
    visitor.upload(("results.xlsx", b"PK\x03\x04 cut short"))
    assert visitor.page.context["form"].non_field_errors()
    monkeypatch.setattr(tables.limits, "MAX_BYTES", 10)
    visitor.upload(csv_file("W-1,Pb,2,µg/l"))
    assert "larger than" in visitor.page.context["form"].errors["file"][0]
    assert StoredFile.objects.count() == kept


def test_others_read_an_import_but_only_its_owner_confirms_it(visitor, auditor):
    file = csv_file("W-1,Pb,2,µg/l")
    visitor.upload(file)
    upload = Import.objects.get()
    for user in (auditor, make_user("colleague", Role.ANALYST)):
        visitor.client.force_login(user)
        assert 'name="confirm"' not in visitor.client.get(upload.get_absolute_url()).text
        assert visitor.client.get(reverse("imports:original", args=[upload.pk])).getvalue() == file[1]
        visitor.client.post(reverse("imports:decide", args=[upload.pk]), {"preview": upload.job_id, "confirm": ""})
    assert Import.objects.get().confirmed_at is None


def test_a_name_that_is_ignored_once_is_ignored_in_the_next_file(visitor):
    assert "The sample waits" in visitor.upload(csv_file("W-1,Pb,2,µg/l", "W-1,Rack,7,"))
    assert "Record 1 result" in visitor.send(**{"name-0": "-"})
    visitor.save_profile("Spectrometer")
    visitor.upload(csv_file("W-2,Pb,3,µg/l", "W-2,Rack,8,", "W-3,Pb,3,µg/l", "W-3,Cadmum,80,µg/l"))
    assert "judged without them: Rack." in visitor.confirm()
    assert on_record() == [("W-2", "lead", "3")]


def test_all_unknown_names_can_be_ignored_at_once(visitor):
    visitor.upload(csv_file("W-1,Pb,2,µg/l", "W-1,Rack,7,", "W-1,Vial,8,"))
    visitor.send(ignores_unknown_names="on")
    assert "judged without them: Rack, Vial." in visitor.confirm()
    assert Sample.objects.get().verdict == "pass"


@pytest.mark.parametrize(
    ("file", "changes", "cause"),
    [
        (csv_file("W-1,Pb,2", header="Probe,Parameter,Messwert"), {}, "No column is headed"),
        (("results.csv", "sample,parameter,result\nČ-1,Pb,2".encode("cp1250")), {"encoding": "utf-8"}, "is not utf-8"),
    ],
)
def test_a_refusal_on_a_page_names_no_option_of_the_command_line(visitor, file, changes, cause):
    visitor.upload(file)
    page = visitor.send(**changes)
    assert cause in page
    assert not [option for option in ("--column", "--encoding") if option in page]
