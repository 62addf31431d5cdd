from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SamplesConfig(AppConfig):
    name = "conformity.samples"
    verbose_name = _("Samples")

    def ready(self) -> None:
        from conformity.contracts.signals import coverage_changed, terms_changed
        from conformity.samples.services.registration import judge_under_new_terms, note_new_coverage

        terms_changed.connect(judge_under_new_terms)
        coverage_changed.connect(note_new_coverage)
