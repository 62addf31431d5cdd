from django.contrib import admin
from django.urls import include, path

APPS = ["pages", "pages.access", "jobs", "catalog", "contracts", "samples", "imports", "reports", "audits", "insights"]

urlpatterns = [
    path("admin/", admin.site.urls),
    *(path("", include(f"conformity.{app}.urls")) for app in APPS),
    path("", include("conformity.api.urls")),
]

handler400 = "conformity.pages.errors.bad_request"
handler403 = "conformity.pages.errors.forbidden"
handler404 = "conformity.pages.errors.not_found"
handler500 = "conformity.pages.errors.server_error"
