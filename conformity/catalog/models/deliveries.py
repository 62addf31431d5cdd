from django.db import models


class Delivery(models.Model):
    """A shipped item that was loaded once, so that one the laboratory removed does not come back."""

    item = models.CharField(max_length=200, unique=True)

    def __str__(self) -> str:
        return self.item
