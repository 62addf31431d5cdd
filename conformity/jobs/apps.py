import gc

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "conformity.jobs"

    def ready(self) -> None:
        # A chunk makes objects by the hundred thousand. Looking for cycles after every 700 took a sixth of an import.
        gc.set_threshold(300_000)
        autodiscover_modules("tasks")
