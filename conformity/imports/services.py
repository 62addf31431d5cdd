from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.utils.translation import gettext as _

from conformity import assessment, tables
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, require
from conformity.contracts.models import Agreement
from conformity.documents import Json
from conformity.imports import actions, profiles, tasks
from conformity.imports.models import Import, RowNotTaken, SavedProfile
from conformity.imports.selectors import agreement_in_force
from conformity.imports.source import Content, Source
from conformity.imports.survey import survey
from conformity.jobs import services as jobs
from conformity.jobs.execution import run_until_done
from conformity.jobs.models import Job
from conformity.refusal import NotAllowed, Refusal
from conformity.samples.services.text import checked
from conformity.trail import clock, steps
from conformity.trail.files import read_file, store_file
from conformity.trail.models import StoredFile

#: A file within both is previewed while its page waits; a larger one in the background.
SMALL_FILE, FEW_CELLS = 256 * 1024, 10_000

NamedFile = tuple[str, bytes]


def upload_file(
    file: NamedFile, agreement: Agreement, *, by: User, sample_file: NamedFile | None = None, **details: object
) -> Import:
    """Keep a file and start its preview. ``details`` are fields of ``Import``."""
    upload = _draft(file, agreement, by, details)
    # A stored file stays for good, so the wrong one is turned away first.
    small = [_is_small(content, {}) for _name, content in filter(None, (file, sample_file))]
    with steps.step(actions.UPLOADED, by=by):
        _store(upload, file, sample_file)
        job = _start_preview(upload)
    if all(small):
        run_until_done(job)
    return upload


def adjust(upload: Import, *, by: User, **details: object) -> None:
    """Change how the file is read, and preview it again."""
    with _changing(upload, by, actions.ADJUSTED):
        for name, value in details.items():
            setattr(upload, name, value)
        assessment.Profile.from_dict(upload.options)
        job = _start_preview(upload)
    is_quick = upload.file.size <= SMALL_FILE
    # The preview itself says what is wrong with the new options.
    with suppress(Refusal):
        is_quick = is_quick and _is_small(read_file(upload.file), upload.options)
    if is_quick:
        run_until_done(job)


def answer(upload: Import, choice: str, *, by: User) -> None:
    question = upload.job.result.get("question") if upload.job else None
    if not question or choice not in dict(question["choices"]):
        raise Refusal(_("Choose one of the answers shown."))
    if question["option"] == "subject":
        adjust(upload, by=by, subject=choice)
    else:
        adjust(upload, by=by, options=profiles.with_answer(upload.options, question["option"], choice))


def confirm(upload: Import, preview: Job, *, by: User) -> None:
    """Record the file as it was read in this preview."""
    with _changing(upload, by, actions.CONFIRMED):
        if upload.job is None or upload.job != preview:
            raise Refusal(_("The preview has changed since this page was opened. Look at it again."))
        if not upload.job.result.get("counts", {}).get("results"):
            raise Refusal(_("The file holds no new result that can be recorded."))
        upload.agreement = agreement_in_force(upload.agreement.code)
        _start_recording(upload, upload.job.result["settings"])


def look_at(
    file: NamedFile, agreement: Agreement, *, by: User, sample_file: NamedFile | None = None, **details: object
) -> tuple[Json, list[RowNotTaken]]:
    """What a preview would find. Nothing is written."""
    return survey(_read(file, agreement, by, sample_file, details))


def import_file(
    file: NamedFile, agreement: Agreement, *, by: User, sample_file: NamedFile | None = None, **details: object
) -> Import:
    """Record a file without a preview: run its ``job``. One that cannot be read is refused before anything is kept."""
    source = _read(file, agreement, by, sample_file, details)
    with steps.step(actions.CONFIRMED, by=by):
        _store(source.upload, file, sample_file)
        _start_recording(source.upload, source.profile.to_dict()).preloaded = source
    return source.upload


def save_profile(upload: Import, name: str, *, by: User) -> SavedProfile:
    """Keep what was taught about this file for the next one with its headers."""
    require(by, Can.ENTER_RESULTS)
    found = upload.job.result if upload.job else {}
    if "mapping" not in found:
        raise Refusal(_("A profile can be saved once the file has been read."))
    if name == profiles.NO_PROFILE or name in assessment.shipped_profiles():
        raise Refusal(_("%(name)s is the name of a built-in profile. Choose another.") % {"name": name})
    settings = profiles.to_keep(found["settings"], found["titles"])
    with steps.step(actions.PROFILE_SAVED, by=by):
        saved = SavedProfile.objects.filter(name=name).first() or SavedProfile(name=name)
        if saved.pk and name != found["profile"] and saved.settings != settings:
            raise Refusal(_("Another profile is already called %(name)s. Choose another name.") % {"name": name})
        saved.settings = settings
        saved.save()
    return saved


def _draft(file: NamedFile, agreement: Agreement, by: User, details: Json) -> Import:
    require(by, Can.ENTER_RESULTS)
    upload = Import(file=StoredFile(name=file[0]), agreement=agreement_in_force(agreement.code), owner=by, **details)
    upload.sample_number = checked(upload.sample_number, 60)
    if upload.sampled_on and upload.sampled_on > Laboratory.get().today():
        raise Refusal(_("The date of sampling is in the future. Check it."))
    return upload


def _read(file: NamedFile, agreement: Agreement, by: User, sample_file: NamedFile | None, details: Json) -> Source:
    content = Content(file[1], sample_file[1] if sample_file else None)
    return Source(_draft(file, agreement, by, details), content).read()


def _is_small(content: bytes, options: Json) -> bool:
    """Refuses what is too large, or is plainly no table."""
    tables.limits.check_size(len(content))
    if len(content) > SMALL_FILE:
        return False
    try:
        table = tables.read(content, encoding=options.get("encoding"), sheet=options.get("sheet"))
    except tables.Question:
        return True
    return sum(len(row.cells) for row in table.rows) <= FEW_CELLS


def _store(upload: Import, file: NamedFile, sample_file: NamedFile | None) -> None:
    upload.file = store_file(*file)
    upload.sample_file = store_file(*sample_file) if sample_file else None
    upload.save()


@contextmanager
def _changing(upload: Import, by: User, action: str) -> Iterator[None]:
    require(by, Can.ENTER_RESULTS)
    with steps.step(action, by=by):
        upload.refresh_from_db()
        if upload.owner != by:
            raise NotAllowed(
                _("This file is %(name)s's to import. Upload it yourself instead.") % {"name": upload.owner}
            )
        if upload.confirmed_at:
            raise Refusal(_("This import has already been confirmed."))
        yield


def _start_preview(upload: Import) -> Job:
    return _replace_job(upload, jobs.start(tasks.preview, by=upload.owner, title=str(upload), upload=upload.pk))


def _start_recording(upload: Import, settings: Json) -> Job:
    upload.options, upload.confirmed_at = settings, clock.now()
    return _replace_job(upload, jobs.start(tasks.record, by=upload.owner, title=str(upload), upload=upload.pk))


def _replace_job(upload: Import, job: Job) -> Job:
    if upload.job:
        jobs.cancel_if_open(upload.job)
        RowNotTaken.objects.filter(job=upload.job).delete()
    upload.job = job
    upload.save()
    return job
