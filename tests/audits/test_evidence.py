import datetime as dt
import hashlib
import html
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from urllib.parse import unquote

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from conformity.audits.evidence import keys
from conformity.audits.evidence.checking import check_pack
from conformity.audits.evidence.scope import Scope
from conformity.audits.evidence.writing import SignedZip, write_pack
from conformity.refusal import Refusal
from conformity.samples.models import Result, Sample
from conformity.trail import steps
from labcompliance.cli import main
from tests.fixtures.catalog import make_specification
from tests.fixtures.contracts import make_agreement, make_client
from tests.fixtures.imports import csv_file, import_results
from tests.fixtures.integrity import behind_the_back
from tests.fixtures.processes import ROOT


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(path, content, key=None):
    with zipfile.ZipFile(path, "w") as archive:
        signed = SignedZip(archive)
        for name, data in content.items():
            if key is None or name not in ("manifest.txt", "manifest.sig", "public-key.pem"):
                signed.add(name, [data])
        if key:
            signed.sign(key)
    return path


def pack_of(folder, **scope):
    write_pack(folder / "pack.zip", Scope(**scope), replace=True)
    return folder / "pack.zip"


@pytest.fixture
def pack(report, agreement, analyst, tmp_path):
    import_results(csv_file("W-7,lead,11.2,µg/l", name="../Olovo <b>č.csv"), agreement, analyst)
    return pack_of(tmp_path, client="EXAMPLE")


def lead_in(content):
    return next(name for name, data in content.items() if "samples.result/" in name and b'"value":"9.2"' in data)


def test_a_pack_holds_statements_arithmetic_acceptance_reports_and_sources(pack, report, tested_sample):
    content = members(pack)
    index = content["index.html"].decode()
    for shown in (tested_sample.number, "W-7", report.number, "Accepted by Ana Example", "1.38", "8.695", "onditional"):
        assert shown in index
    links = {unquote(each) for each in re.findall(r'href="([^"#]+)', index)}
    assert len(links) > 8
    assert links <= content.keys()
    assert "src=" not in index
    files = [data for name, data in content.items() if name.startswith("files/")]
    assert report.pdf.path.read_bytes() in files
    assert any(b"W-7,lead,11.2" in data for data in files)
    assert not any(b"md5$" in data or b"PRIVATE KEY" in data for data in content.values())
    checked = check_pack(pack, report.checkpoint[:16], keys.installation_fingerprint())
    assert (checked.faults, checked.disagreements, checked.verdicts) == ([], [], 3)


def test_every_way_of_altering_a_pack_is_named(pack, tested_sample, tmp_path):
    content, forged = members(pack), tmp_path / "forged.zip"
    lead = lead_in(content)
    pdf = next(name for name in content if "R-" in name)
    entry = next(name for name in content if name.endswith("remarks.json")).removesuffix("remarks.json")
    edits = {
        lead: content[lead].replace(b"9.2", b"2.9"),
        pdf: content[pdf] + b" ",
        "records/samples.result/999.json": content[lead],
        f"{entry}json": content[f"{entry}json"].replace(b'"at":"2', b'"at":"1'),
        f"{entry}remarks.json": b"{}",
        f"{entry}items.txt": b"0" * 64,
        "trail/chain.txt": content["trail/chain.txt"].split(b"\n", 1)[1],
    }
    own = Ed25519PrivateKey.generate()
    for name, data in edits.items():
        for key in (None, own):
            assert any(name in each for each in check_pack(rewritten(forged, content | {name: data}, key)).faults)
    for name in (lead, pdf, "manifest.sig", "trail/chain.txt"):
        rest = {each: data for each, data in content.items() if each != name}
        assert f"{name} is missing or cannot be read." in check_pack(rewritten(forged, rest)).faults
    faults = check_pack(rewritten(forged, content | {lead: edits[lead]}, own)).faults
    assert faults == [f"{lead} ({tested_sample.number}, lead) is not what the trail recorded."]

    reworded = content | {"index.html": b"All is well"}
    assert check_pack(rewritten(forged, reworded)).faults == ["index.html was changed after the pack was signed."]
    assert check_pack(rewritten(forged, reworded, own)).faults == []
    assert "not the key" in check_pack(forged, fingerprint=keys.installation_fingerprint()).faults[0]
    listed = content["manifest.txt"].replace(
        *(hashlib.sha256(each["index.html"]).hexdigest().encode() for each in (content, reworded))
    )
    assert "manifest.txt was changed" in check_pack(rewritten(forged, reworded | {"manifest.txt": listed})).faults[0]
    assert "does not contain the checkpoint" in check_pack(pack, "0" * 16).faults[0]


def test_a_pack_is_checked_with_no_database_and_nothing_is_written(pack, tmp_path):
    code = "import sys; from labcompliance.cli import main; sys.exit(main() or 'django.db' in sys.modules)"
    variables = os.environ | {"LABCOMPLIANCE_DATA": str(tmp_path / "none"), "DATABASE_URL": "nonsense://"}
    done = subprocess.run([sys.executable, "-c", code, "verify", pack], env=variables, cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert keys.installation_fingerprint().encode() in done.stdout
    assert list(tmp_path.iterdir()) == [pack]


@pytest.mark.slow
@pytest.mark.skipif(not all(map(shutil.which, ("bash", "openssl", "sha256sum"))), reason="needs bash and OpenSSL")
def test_the_instructions_check_a_pack_without_this_software(pack, tmp_path):
    content = members(pack)
    script = html.unescape("\n".join(re.findall(r"<pre>(.*?)</pre>", content["how-to-check.html"].decode(), re.S)))
    with zipfile.ZipFile(pack) as archive:
        archive.extractall(tmp_path / "unpacked")

    def by_hand():
        return subprocess.run(["bash", "-c", script], cwd=tmp_path / "unpacked", capture_output=True, text=True)

    honest, about = by_hand(), json.loads(content["pack.json"])
    assert (honest.stderr, "FAILED" in honest.stdout) == ("", False)
    assert about["checkpoint"] in honest.stdout
    assert about["fingerprint"] in honest.stdout
    (tmp_path / "unpacked" / lead_in(content)).write_text("{}")
    assert f"FAILED {lead_in(content)}" in by_hand().stdout


def test_a_pack_for_one_client_shows_nothing_of_another(report, tested_sample, agreement, manager, analyst, tmp_path):
    rival = make_client(manager, code="RIVAL")
    limits = [{"parameter": "lead", "upper": "77.77", "unit": "µg/l"}]
    permit = make_specification(manager, limits, code="rival-permit", subject="drinking-water", client=rival)
    theirs = make_agreement(rival, permit, by=manager, code="RIVAL-TERMS", rule="simple")
    import_results(csv_file("RIVAL-1,lead,55.55,µg/l", name="rival.csv"), theirs, analyst)
    mixed = csv_file("W-1,lead,1.1,µg/l", "RIVAL-1,cadmium,55.55,µg/l", name="with-rival.csv")
    import_results(mixed, agreement, analyst)
    import_results(csv_file("W-2,lead,2.2,µg/l", name="own.csv"), agreement, analyst)
    steps.note("record.edited", tested_sample, Sample.objects.get(number="RIVAL-1"), reason="Rival complained")
    steps.note("record.edited", tested_sample, reason="Our own remark")
    with steps.step("record.edited", reason="Promoted for the Rival job"):
        analyst.job_title = "Chemist"
        analyst.save()

    for scope in ({"client": "EXAMPLE"}, {"numbers": [tested_sample.number, "W-1", "W-2"]}):
        path = pack_of(tmp_path, **scope)
        everything = b"\n".join(name.encode() + data for name, data in members(path).items())
        assert re.findall(rb"(?i).{0,40}(?:\brival|77\.77|55\.55).{0,20}", everything) == []
        assert b"Our own remark" in everything
        assert b"W-2,lead,2.2" in everything
        assert b"Kept back" in everything
        assert check_pack(path).faults == []
    whole = b"".join(members(pack_of(tmp_path)).values())
    assert b"Rival complained" in whole
    assert mixed[1] in whole


def test_a_record_that_was_tampered_with_fails_the_pack_at_once(tested_sample, tmp_path, capsys):
    behind_the_back("UPDATE samples_result SET text = '2.9' WHERE text = '9.2'")
    assert main(["evidence", "--output", str(tmp_path / "pack.zip")]) == 1
    assert f"samples.result/{Result.objects.get(text='2.9').pk}.json" in capsys.readouterr().out


def test_the_command_picks_samples_and_refuses_what_it_cannot_do(tested_sample, tmp_path, capsys):
    path, day = tmp_path / "pack.zip", tested_sample.revision.sampled_on

    def evidence(*options):
        return main(["evidence", "--output", str(path), *map(str, options)])

    for wrong in (["--sample", "nothing"], ["--client", "NOBODY"], ["--from", day + dt.timedelta(1)]):
        assert evidence(*wrong) == 2
    assert evidence("--to", day - dt.timedelta(1)) == 2
    assert list(tmp_path.iterdir()) == []
    assert evidence("--sample", tested_sample.number, "--from", day, "--to", day, "--language", "pl") == 0
    assert "Pakiet dowodów" in members(path)["index.html"].decode()
    assert (evidence(), evidence("--replace")) == (2, 0)
    path.write_bytes(path.read_bytes()[:5000])
    for not_a_pack in (path, tmp_path, tmp_path / "absent.zip"):
        with pytest.raises(Refusal):
            check_pack(not_a_pack)
