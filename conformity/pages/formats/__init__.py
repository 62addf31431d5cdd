"""Where Django's own formats of a language do not suit its readers here."""
