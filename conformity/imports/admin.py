from django.contrib import admin
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from conformity.accounts.permissions import Can
from conformity.assessment import FIELDS
from conformity.assessment.grid import named_headers
from conformity.imports.models import SavedProfile
from conformity.pages.admin import RecordAdmin


@admin.register(SavedProfile)
class SavedProfileAdmin(RecordAdmin[SavedProfile]):
    write_needs = Can.ENTER_RESULTS
    can_add = False
    introduction = _("A profile remembers how one source's files are read. Save one from the preview of an import.")
    list_display = ["name"]
    fields = ["name", "headers", "taught"]
    readonly_fields = ["headers", "taught"]

    def is_deletable(self, record: SavedProfile) -> bool:
        return True

    @admin.display(description=_("recognised by the headers"))
    def headers(self, record: SavedProfile) -> str:
        return ", ".join(record.profile.recognised_by)

    @admin.display(description=_("columns and names taught"))
    def taught(self, record: SavedProfile) -> str:
        profile = record.profile
        columns = [
            (header, _(FIELDS[field]))
            for field, headers in profile.columns.items()
            for header in filter(None, named_headers(headers))
        ]
        return format_html_join("", "<div>{} → {}</div>", [*columns, *profile.names.items()])
