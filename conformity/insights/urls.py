from django.urls import path

from conformity.insights.views import home

app_name = "insights"
urlpatterns = [
    path("", home.home, name="home"),
]
