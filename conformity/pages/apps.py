from django.contrib.admin import apps as admin_apps


class AdminConfig(admin_apps.AdminConfig):
    default = False
    default_site = "conformity.pages.site.Site"

    def ready(self) -> None:
        from django.contrib import admin

        super().ready()
        # Libraries register their own models, which are not records and follow no table of roles.
        for model in list(admin.site._registry):
            if not model.__module__.startswith("conformity."):
                admin.site.unregister(model)
