from django.urls import path

from conformity.reports.views import certificate, documents, issued, signing

app_name = "reports"
urlpatterns = [
    path("reports/", issued.report_list, name="list"),
    path("reports/many/", issued.act_on_many, name="many"),
    path("reports/ready/", signing.ready, name="ready"),
    path("reports/ready/issue/", signing.issue_authorised, name="issue-authorised"),
    path("reports/new/", signing.new, name="new"),
    path("reports/<int:pk>/", issued.detail, name="detail"),
    path("reports/<int:pk>/pdf/", issued.pdf, name="pdf"),
    path("reports/<int:pk>/amend/", signing.amend, name="amend"),
    path("reports/<int:pk>/withdraw/", signing.withdraw, name="withdraw"),
    path("reports/procedure/<int:pk>/", documents.procedure, name="procedure-pdf"),
    path("reports/agreement/<int:pk>/", documents.agreement, name="agreement-pdf"),
    path("signing-certificate/", certificate.certificate, name="certificate"),
    path("verify/<slug:token>/", issued.verify, name="verify"),
]
