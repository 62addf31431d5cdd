from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AccountsConfig(AppConfig):
    name = "conformity.accounts"
    verbose_name = _("Laboratory and users")

    def ready(self) -> None:
        from conformity.accounts import signing_in  # noqa: F401
