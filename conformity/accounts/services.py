"""What an administrator changes: users, and the laboratory's details."""

import tempfile
from pathlib import Path

from django.utils.translation import gettext as _

from conformity.accounts import actions
from conformity.accounts.models import Laboratory, User
from conformity.accounts.permissions import Can, Role, require
from conformity.refusal import Refusal
from conformity.trail import steps
from conformity.trail.files import store_file

ACCESS = ["roles", "is_signatory", "is_active", "expires_on"]
LARGEST_LOGO = 2 * 1024 * 1024
_LOGO_SIGNATURES = {b"\x89PNG\r\n\x1a\n": "logo.png", b"\xff\xd8\xff": "logo.jpg"}


def save_user(user: User, *, by: User, reason: str = "") -> None:
    """Add or change a user. A new one has no password until they choose it through a link."""
    require(by, Can.ADMINISTER)
    if user.is_signatory and Role.REVIEWER not in user.roles:
        raise Refusal(_("Only a reviewer can sign reports. Tick that role too, or take away the right to sign."))
    with steps.step(actions.USER_EDITED, by=by, reason=reason) as step:
        before = User.objects.filter(pk=user.pk).first()
        if before is None:
            step.action = actions.USER_ADDED
            _add(user)
            return
        if any(getattr(before, name) != getattr(user, name) for name in ACCESS):
            step.action = actions.ACCESS_CHANGED
        user.save(update_fields=["name", "job_title", "email", "language", *ACCESS])
        if _is_lasting_administrator(before) and not any(map(_is_lasting_administrator, User.objects.all())):
            raise Refusal(
                _("One active administrator with no last day must remain. Give the role to someone else first.")
            )


def _add(user: User) -> None:
    if user.username.casefold() in {name.casefold() for name in User.objects.values_list("username", flat=True)}:
        raise Refusal(_("The username %(username)s is taken. Choose another.") % {"username": user.username})
    user.set_unusable_password()
    user.save()


def _is_lasting_administrator(user: User) -> bool:
    return user.is_active and user.expires_on is None and Role.ADMINISTRATOR in user.roles


def save_laboratory(laboratory: Laboratory, *, by: User, logo: bytes | None = None, reason: str = "") -> None:
    require(by, Can.ADMINISTER)
    logo_name = "" if logo is None else _checked_logo_name(logo)
    with steps.step(actions.LABORATORY_EDITED, by=by, reason=reason):
        if laboratory.works_alone and not Laboratory.get().works_alone and not reason.strip():
            raise Refusal(_("Give the reason why one person may review their own work. An assessor will ask for it."))
        if logo is not None:
            laboratory.logo = store_file(logo_name, logo)
        laboratory.save()


def _checked_logo_name(content: bytes) -> str:
    """A name that tells the picture's real format. It goes onto every report, so refuse one that cannot be typeset."""
    if len(content) > LARGEST_LOGO:
        raise Refusal(_("The logo is larger than 2 MB. Save a smaller copy of it."))
    name = next((name for start, name in _LOGO_SIGNATURES.items() if content.startswith(start)), None)
    if name is None or not _can_be_typeset(name, content):
        raise Refusal(_("The logo is not a whole PNG or JPEG picture. Save it again in one of these formats."))
    return name


def _can_be_typeset(name: str, content: bytes) -> bool:
    import typst

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        page = Path(folder, "page.typ")
        page.write_text(f'#image("{name}", width: 4cm)')
        try:
            typst.compile(str(page), ignore_system_fonts=True)
        except typst.TypstError:
            return False
    return True
