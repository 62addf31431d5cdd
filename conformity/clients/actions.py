from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

CLIENT_ADDED = action("client.added", _("Client added"))
CLIENT_EDITED = action("client.edited", _("Client's details changed"))
POINT_ADDED = action("point.added", _("Sampling point added"))
POINT_EDITED = action("point.edited", _("Sampling point changed"))
