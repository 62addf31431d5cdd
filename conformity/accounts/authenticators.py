"""The second factor: six-digit codes from an authenticator app (RFC 6238)."""

from base64 import b32encode
from textwrap import wrap

import segno
from django.db import transaction
from django.utils.translation import gettext as _
from django_otp.plugins.otp_totp.models import TOTPDevice

from conformity.accounts import actions
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.refusal import Refusal
from conformity.trail import steps


def has_authenticator(user: User) -> bool:
    return bool(TOTPDevice.objects.filter(user=user).exists())


def wrong_code() -> Refusal:
    return Refusal(_("The code is wrong or already used. Wait for the next one, and check the phone's clock."))


def accepts(user: User, code: str) -> bool:
    """Each code is accepted once."""
    with transaction.atomic():
        return any(device.verify_token(code) for device in TOTPDevice.objects.select_for_update().filter(user=user))


def invitation(user: User, key: str) -> dict[str, str]:
    """The key as a picture to scan and as letters to type."""
    device = TOTPDevice(user=user, key=key)
    return {
        "picture": segno.make(device.config_url).svg_data_uri(scale=4, light="#fff"),
        "letters": " ".join(wrap(b32encode(device.bin_key).decode(), 4)),
    }


def add_authenticator(user: User, key: str, code: str) -> None:
    """Keep the key once a code has shown that the app holds it too."""
    with steps.step(actions.AUTHENTICATOR_ADDED, by=user) as step:
        if has_authenticator(user):
            raise Refusal(_("This account already has an authenticator app."))
        if not TOTPDevice.objects.create(user=user, key=key, name="app").verify_token(code):
            raise wrong_code()
        step.mention(user)


def remove_authenticator(user: User, *, by: User | None, reason: str = "") -> None:
    """By the user, by an administrator, or with no ``by`` at the server's console."""
    if by is not None and by != user:
        require(by, Can.ADMINISTER)
    with steps.step(actions.AUTHENTICATOR_REMOVED, by=by, reason=reason) as step:
        if TOTPDevice.objects.filter(user=user).delete()[0]:
            step.mention(user)
