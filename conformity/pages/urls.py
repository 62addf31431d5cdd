from django.urls import path

from conformity.pages import views

app_name = "pages"
urlpatterns = [
    path("healthz", views.health, name="health"),
    path("language/", views.choose_language, name="language"),
]
