from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

BACKED_UP = action("backup.made", _("Backup made"))
RESTORED = action("backup.restored", _("Laboratory restored from a backup"))
MOVED = action("database.moved", _("Laboratory moved to PostgreSQL"))
KEY_MADE = action("evidence.key-made", _("Key for evidence packs made"))
PACK_WRITTEN = action("evidence.written", _("Evidence pack written"))
