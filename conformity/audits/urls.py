from django.urls import path

from conformity.audits.views import archive, desk, findings, integrity, picks, reconsidering, statement

app_name = "audits"
urlpatterns = [
    path("audit/", desk.desk, name="desk"),
    path("audit/exceptions/", desk.exceptions, name="exceptions"),
    path("audit/samples/<int:pk>/", statement.of_sample, name="sample"),
    path("audit/reports/<int:pk>/", statement.of_report, name="report"),
    path("audit/acceptances/<int:pk>/", statement.acceptance, name="acceptance"),
    path("audit/results/<int:pk>/source/", statement.source_row, name="source-row"),
    path("audit/results/<int:pk>/source/file/", statement.source_file, name="source-file"),
    path("audit/trail/", desk.entries, name="trail"),
    path("audit/trail/<int:number>/", desk.entry, name="entry"),
    path("audit/picks/", picks.picks, name="picks"),
    path("audit/picks/<int:pk>/", picks.pick, name="pick"),
    path("audit/picks/<int:pk>/lots/", picks.lots, name="lots"),
    path("audit/reviews/new/", findings.review, name="review"),
    path("audit/findings/", findings.findings, name="findings"),
    path("audit/findings/new/", findings.new_finding, name="new-finding"),
    path("audit/findings/<int:pk>/", findings.finding, name="finding"),
    path("audit/reconsider/", reconsidering.reconsiderations, name="reconsiderations"),
    path("audit/reconsider/<int:pk>/", reconsidering.reconsideration, name="reconsideration"),
    path("audit/retention/", archive.retention, name="retention"),
    path("audit/retention/<int:pk>/", archive.disposal, name="disposal"),
    path("audit/validation/", archive.validations, name="validations"),
    path("audit/validation/<int:pk>/", archive.validation, name="validation"),
    path("audit/verification/", integrity.verification, name="verification"),
    path("audit/evidence/", integrity.evidence, name="evidence"),
    path("audit/evidence/<int:pk>/", integrity.download_pack, name="evidence-pack"),
    path("backups/", integrity.backups, name="backups"),
]
