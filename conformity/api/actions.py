from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

TOKEN_MADE = action("token.made", _("API token made"))
TOKEN_REVOKED = action("token.revoked", _("API token revoked"))
