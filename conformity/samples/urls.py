from django.urls import path

from conformity.samples.views import entry, registration, review, sample, work_list

app_name = "samples"
urlpatterns = [
    path("samples/", work_list.work_list, name="list"),
    path("samples/export/", work_list.export, name="export"),
    path("samples/register/", registration.register, name="register"),
    path("samples/act/", review.act, name="act"),
    path("samples/review/", review.review, name="review"),
    path("samples/edit/", registration.revise_many, name="revise-many"),
    path("samples/entry/", entry.parameter_grid, name="parameter-grid"),
    path("samples/orders/<int:pk>/", work_list.order, name="order"),
    path("samples/<int:pk>/", sample.detail, name="detail"),
    path("samples/<int:pk>/edit/", registration.revise, name="revise"),
    path("samples/<int:pk>/results/", entry.sample_grid, name="grid"),
    path("samples/<int:pk>/results/<slug:parameter>/<int:replicate>/", entry.result, name="result"),
]
