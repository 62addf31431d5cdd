from django.urls import path

from conformity.contracts import views

app_name = "contracts"
urlpatterns = [
    path("agreements/<int:pk>/", views.agreement_on_paper, name="agreement"),
    path("agreements/<int:pk>/scan/", views.scan, name="scan"),
    path("answer/<slug:token>/", views.answer, name="answer"),
    path("orders/<int:pk>/terms/", views.order_terms, name="order-terms"),
]
