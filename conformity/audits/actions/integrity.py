from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

BACKED_UP = action("backup.made", _("Backup made"))
PACK_WRITTEN = action("evidence.written", _("Evidence pack written"))
