"""Django parts a Polish date with hyphens. Pages follow the statements and reports, which use points."""

SHORT_DATE_FORMAT = "d.m.Y"
SHORT_DATETIME_FORMAT = "d.m.Y H:i"
