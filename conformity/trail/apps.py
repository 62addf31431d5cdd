from django.apps import AppConfig
from django.core import checks
from django.db.models.signals import m2m_changed, post_migrate
from django.utils import translation
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext_lazy as _

from conformity.language import follow


class TrailConfig(AppConfig):
    name = "conformity.trail"
    verbose_name = _("Audit trail")

    def ready(self) -> None:
        from conformity.trail import ownership, records, schema

        follow(translation.get_language, translation.override)
        autodiscover_modules("actions")
        checks.register(ownership.check_declarations, checks.Tags.models)
        m2m_changed.connect(records.watch_relation)
        post_migrate.connect(schema.install_after_migrate, sender=self)
