from django.urls import path

from conformity.imports import views

app_name = "imports"
urlpatterns = [
    path("imports/", views.import_list, name="list"),
    path("imports/new/", views.upload_file, name="upload"),
    path("imports/<int:pk>/", views.import_detail, name="detail"),
    path("imports/<int:pk>/decide/", views.decide, name="decide"),
    path("imports/<int:pk>/profile/", views.save_profile, name="save-profile"),
    path("imports/<int:pk>/original/", views.original, name="original"),
    path("imports/<int:pk>/not-taken/", views.rows_not_taken, name="not-taken"),
]
