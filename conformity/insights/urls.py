from django.urls import path

from conformity.insights import views

app_name = "insights"
urlpatterns = [
    path("", views.home, name="home"),
    path("search/", views.find, name="search"),
    path("trends/", views.trends, name="trends"),
    path("management-review/", views.review, name="review"),
    path("risk/", views.explorer, name="explorer"),
    path("what-if/", views.ask, name="what-if"),
    path("what-if/<int:pk>/", views.study, name="study"),
    path("what-if/<int:pk>/attach/", views.attach, name="attach"),
]
