from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

PICKED = action("audit.picked", _("Samples picked for an audit"))
REVIEWED = action("audit.reviewed", _("Record reviewed by an auditor"))
FOUND = action("audit.finding", _("Finding recorded"))
ANSWERED = action("audit.answered", _("Finding answered"))
TO_RECONSIDER = action("statement.affected", _("Statement found that a correction of the software would change"))
SIGNED_OFF = action("statement.signed-off", _("Statement reconsidered and signed off"))
VALIDATED = action("software.validated", _("Software validation run"))
DISPOSED = action("archive.disposed", _("Disposal recorded"))
BACKED_UP = action("backup.made", _("Backup made"))
RESTORED = action("backup.restored", _("Laboratory restored from a backup"))
MOVED = action("database.moved", _("Laboratory moved to PostgreSQL"))
KEY_MADE = action("evidence.key-made", _("Key for evidence packs made"))
PACK_WRITTEN = action("evidence.written", _("Evidence pack written"))
