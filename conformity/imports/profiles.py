"""Which profile a file is read with, and how an answer changes the options."""

from dataclasses import replace

from django.utils.translation import gettext as _

from conformity import assessment, tables
from conformity.assessment import Profile
from conformity.documents import Json
from conformity.imports.models import Import, SavedProfile
from conformity.refusal import Refusal

#: The name under which a file is read by its headers alone, though a profile would recognise it.
NO_PROFILE = "-"
#: What a column or a parameter's name stands for, when the user has said that it is to be ignored.
NOT_USED = "-"


def open_table(upload: Import, content: bytes) -> tuple[tables.Table, Profile]:
    """The table, and the import's own options laid over its profile: the one chosen, or the one that knows it."""

    def read(profile: Profile) -> tables.Table:
        return tables.read(content, name=upload.file.name, encoding=profile.encoding, sheet=profile.sheet)

    own = Profile.from_dict(upload.options)
    # A confirmed import holds all its settings, so that a profile saved meanwhile cannot change what was previewed.
    if upload.confirmed_at or own.name:
        return read(own), own
    if upload.profile:
        chosen = own.over(_named(upload.profile))
        return read(chosen), chosen
    table = read(own)
    saved = sorted((each.profile for each in SavedProfile.objects.all()), key=lambda each: -len(each.recognised_by))
    if (known := assessment.recognise(table, saved) or assessment.recognise(table)) is None:
        return table, own
    profile = own.over(known)
    return table if profile.encoding == own.encoding else read(profile), profile


def with_answer(options: Json, option: str, value: str) -> Json:
    if option == "column":
        field, _equals, header = value.partition("=")
        return Profile(columns={field: header}).over(Profile.from_dict(options)).to_dict()
    return options | {option: value}


def to_keep(settings: Json, titles: list[str]) -> Json:
    """The settings to save as a profile for files with these headers. The sheet is left out: its name may change."""
    return replace(Profile.from_dict(settings), name="", sheet="", recognised_by=titles).to_dict()


def _named(name: str) -> Profile:
    if name == NO_PROFILE:
        return Profile(name=NO_PROFILE)
    if saved := SavedProfile.objects.filter(name=name).first():
        return saved.profile
    if name not in assessment.shipped_profiles():
        raise Refusal(_("The profile %(name)s no longer exists. Choose another.") % {"name": name})
    return assessment.shipped_profiles()[name]
