from conformity.reports.models import Report, ReportedSample
from conformity.trail.files import is_intact


def assert_reported_once(samples):
    """Each sample is on one report of its own with a whole PDF, and the numbers have no gap and no repeat."""
    reports = Report.objects.select_related("pdf").order_by("pk")
    assert [int(report.number[-4:]) for report in reports] == list(range(1, len(samples) + 1))
    assert sorted(ReportedSample.objects.values_list("sample", flat=True)) == sorted(each.pk for each in samples)
    assert all(is_intact(report.pdf) for report in reports)
