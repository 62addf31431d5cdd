from django.contrib import admin
from django.http import HttpRequest
from django.urls import URLPattern, URLResolver
from django.utils.translation import gettext_lazy as _

from conformity.accounts.permissions import Can, may, needs


class Site(admin.AdminSite):
    site_title = site_header = "LabCompliance"
    index_title = _("Registers")
    enable_nav_sidebar = False
    final_catch_all_view = False

    def __init__(self, name: str = "admin") -> None:
        super().__init__(name)
        self.disable_action("delete_selected")
        self.empty_value_display = "–"

    def has_permission(self, request: HttpRequest) -> bool:
        return may(request.user, Can.SIGN_IN)

    def get_urls(self) -> list[URLPattern | URLResolver]:
        """Django's routes, less its own sign-in pages: a second door would bypass the second factor."""
        dropped = {"login", "logout", "password_change", "password_change_done", "view_on_site"}
        routes = [route for route in super().get_urls() if getattr(route, "name", None) not in dropped]
        for route in routes:
            if isinstance(route, URLPattern):
                needs(Can.SIGN_IN)(route.callback)
        return routes
