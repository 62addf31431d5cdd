from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CatalogConfig(AppConfig):
    name = "conformity.catalog"
    verbose_name = _("Catalog")

    def ready(self) -> None:
        from conformity.accounts.set_up import laboratory_set_up
        from conformity.catalog.services import load_library

        laboratory_set_up.connect(load_library)
