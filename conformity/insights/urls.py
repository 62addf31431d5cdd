from django.urls import path

from conformity.insights.views import explorer, home, overviews, what_if

app_name = "insights"
urlpatterns = [
    path("", home.home, name="home"),
    path("search/", overviews.find, name="search"),
    path("trends/", overviews.trends, name="trends"),
    path("management-review/", overviews.review, name="review"),
    path("risk/", explorer.explorer, name="explorer"),
    path("what-if/", what_if.ask, name="what-if"),
    path("what-if/<int:pk>/", what_if.study, name="study"),
    path("what-if/<int:pk>/attach/", what_if.attach, name="attach"),
]
