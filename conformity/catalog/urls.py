from django.urls import path

from conformity.catalog import views

app_name = "catalog"
urlpatterns = [
    path("procedure/", views.current_procedure, name="procedure"),
    path("procedure/<int:version>/", views.procedure_version, name="procedure-version"),
]
