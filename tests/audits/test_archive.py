import io
import random
import tarfile

import pytest

from conformity.audits.backup import archive, encryption
from conformity.refusal import Refusal

CONTENTS = archive.Contents("0.1.0", "2026-01-01T00:00:00+00:00", "", [], {})
NOISE = random.Random(1).randbytes(200_000)


def written(path, passphrase="", name="files/ab/noise", contents=CONTENTS):
    with path.open("wb") as file:
        archive.write_archive(file, contents, [(name, io.BytesIO(NOISE))], passphrase)
    return path


def read(path, passphrase=""):
    with archive.read_archive(path, passphrase) as (_contents, members):
        return {name: content.read() for name, content in members}


def test_a_plain_backup_opens_with_any_tar_program(tmp_path):
    with tarfile.open(written(tmp_path / "plain")) as opened:
        assert opened.getnames() == ["backup.json", "files/ab/noise"]


def test_an_encrypted_backup_needs_its_passphrase_however_it_is_typed(tmp_path):
    path = written(tmp_path / "secret", "četiri duge reči")
    assert NOISE[1000:1016] not in path.read_bytes()
    assert read(path, "c\u030cetiri duge rec\u030ci") == {"files/ab/noise": NOISE}
    with pytest.raises(Refusal, match="passphrase is wrong"):
        read(path, "cetiri duge reci")


@pytest.mark.parametrize("passphrase", ["", "four long words"])
def test_a_backup_that_is_cut_or_damaged_anywhere_is_refused(tmp_path, passphrase, monkeypatch):
    monkeypatch.setattr(encryption, "_cipher", lambda _passphrase, salt: encryption.AESGCM(salt))
    whole = written(tmp_path / "whole", passphrase).read_bytes()
    first, size = len(encryption.MAGIC) + encryption.SALT, encryption.BLOCK + encryption.TAG
    damaged = [whole[:end] for end in (0, 5, first, first + size, len(whole) // 2, len(whole) - 1)]
    damaged += [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in (0, 100, 150_000, len(whole) - 1)]
    damaged += [whole[: first + size] + whole[first + 2 * size :]]
    for content in damaged:
        (tmp_path / "damaged").write_bytes(content)
        with pytest.raises(Refusal, match="Nothing was restored"):
            read(tmp_path / "damaged", passphrase)


@pytest.mark.parametrize(
    "name", ["../out", "/files/out", "files/../../out", "files/..\\out", "files/C:out", "keys/NUL", "files//x", "x.py"]
)
def test_a_member_outside_the_laboratorys_folders_is_refused(tmp_path, name):
    with pytest.raises(Refusal, match="is not a backup"):
        read(written(tmp_path / "odd", name=name))


def test_a_link_is_refused(tmp_path):
    with tarfile.open(written(tmp_path / "plain")) as source, tarfile.open(tmp_path / "odd", "w:gz") as target:
        first = source.next()
        target.addfile(first, source.extractfile(first))
        link = tarfile.TarInfo("files/link")
        link.type, link.linkname = tarfile.SYMTYPE, str(tmp_path)
        target.addfile(link)
    with pytest.raises(Refusal, match="files/link"):
        read(tmp_path / "odd")


def test_a_backup_in_a_later_form_names_the_version_that_reads_it(tmp_path):
    with pytest.raises(Refusal, match=r"later version \(9.0\)"):
        read(written(tmp_path / "later", contents=archive.Contents("9.0", "", "", [], {}, form=99)))
