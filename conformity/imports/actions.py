from django.utils.translation import gettext_lazy as _

from conformity.trail.actions import action

UPLOADED = action("import.uploaded", _("File of results uploaded"))
ADJUSTED = action("import.adjusted", _("Way of reading a file changed"))
CONFIRMED = action("import.confirmed", _("Import confirmed"))
ORDER_CHOSEN = action("import.order-chosen", _("Imported samples given an order"))
PROFILE_SAVED = action("import.profile-saved", _("Import profile saved"))
