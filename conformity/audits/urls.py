from conformity.audits.views import integrity

app_name = "audits"
urlpatterns = [*integrity.urlpatterns]
