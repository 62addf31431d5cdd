"""Django's own messages that the product translates anew: its Serbian speaks of objects and classes."""

from django.utils.translation import gettext_noop

REWORDED = (
    gettext_noop("Add another %(verbose_name)s"),
    gettext_noop("The {name} “{obj}” was added successfully."),
    gettext_noop("The {name} “{obj}” was changed successfully."),
)
