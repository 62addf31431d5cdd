from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

SET_UP = action("laboratory.set-up", _("Laboratory set up"))
LABORATORY_EDITED = action("laboratory.edited", _("Laboratory's details or settings changed"))
NUMBERING_SET = action("numbering.set", _("Numbering set"))
USER_ADDED = action("user.added", _("User added"))
USER_EDITED = action("user.edited", _("User's details changed"))
ACCESS_CHANGED = action("user.access-changed", _("User's roles or access changed"))
SIGNED_IN = action("user.signed-in", _("Signed in"))
SIGNED_OUT = action("user.signed-out", _("Signed out"))
TIMED_OUT = action("user.timed-out", _("Signed out for being idle"))
SIGN_IN_FAILED = action("user.sign-in-failed", _("Wrong password or code given"))
UNKNOWN_USERNAME = action("user.unknown", _("Sign-in tried with an unknown username"))
LOCKED = action("user.locked", _("Account locked"))
UNLOCKED = action("user.unlocked", _("Account unlocked"))
PASSWORD_SET = action("user.password-set", _("Password changed"))
PASSWORD_LINK_MADE = action("user.password-link-made", _("Link for a new password made"))
AUTHENTICATOR_ADDED = action("user.authenticator-added", _("Authenticator app set up"))
AUTHENTICATOR_REMOVED = action("user.authenticator-removed", _("Authenticator app removed"))
