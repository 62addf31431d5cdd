from django.db import models


class Delivery(models.Model):
    """A shipped item that was loaded once, so that one the laboratory removed does not come back."""

    item = models.CharField(max_length=200, unique=True)
    #: Of a parameter, as they were last delivered. None if the laboratory had added it itself.
    facts = models.JSONField(null=True, blank=True)

    def __str__(self) -> str:
        return self.item
