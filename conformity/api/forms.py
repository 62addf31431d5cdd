from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from conformity.pages.access.forms import AuthenticatorForm


class TokenForm(AuthenticatorForm):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("The program that will use it, such as LIMS."))

    field_order = ["name", "password", "code"]

    def __init__(self, data: QueryDict | None, *, asks_for_code: bool) -> None:
        super().__init__(data)
        if not asks_for_code:
            del self.fields["code"]
        for field in self.fields.values():
            field.widget.attrs.pop("autofocus", None)
