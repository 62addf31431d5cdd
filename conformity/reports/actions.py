from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

AUTHORISED = action("report.authorised", _("Report authorised"))
ISSUED = action("report.issued", _("Report issued"))
AMENDED = action("report.amended", _("Amended report issued"))
WITHDRAWN = action("report.withdrawn", _("Report withdrawn"))
SENT = action("report.sent", _("Report sent by e-mail"))
CERTIFICATE_LOADED = action("certificate.loaded", _("Signing certificate loaded"))
CERTIFICATE_REMOVED = action("certificate.removed", _("Signing certificate removed"))
