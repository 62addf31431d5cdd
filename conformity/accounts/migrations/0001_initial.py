import django.contrib.auth.validators
import django.core.validators
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="full name")),
                ("job_title", models.CharField(blank=True, max_length=200, verbose_name="job title")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                (
                    "language",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("en", "English"),
                            ("sr-latn", "Srpski (latinica)"),
                            ("sr-cyrl", "Српски (ћирилица)"),
                            ("pl", "Polski"),
                        ],
                        max_length=10,
                        verbose_name="language",
                    ),
                ),
                ("roles", models.JSONField(default=list, verbose_name="roles")),
                ("is_signatory", models.BooleanField(default=False, verbose_name="may sign reports")),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "expires_on",
                    models.DateField(
                        blank=True,
                        help_text="For an outside assessor or a temporary colleague.",
                        null=True,
                        verbose_name="last day of access",
                    ),
                ),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("year", models.PositiveSmallIntegerField()),
                ("taken", models.PositiveBigIntegerField(default=0)),
                ("start", models.PositiveBigIntegerField(default=1)),
            ],
        ),
        migrations.CreateModel(
            name="Laboratory",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("address", models.TextField(blank=True, verbose_name="address")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
                ("phone", models.CharField(blank=True, max_length=50, verbose_name="telephone")),
                ("accreditation_body", models.CharField(blank=True, max_length=200, verbose_name="accreditation body")),
                (
                    "accreditation_number",
                    models.CharField(blank=True, max_length=50, verbose_name="accreditation number"),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[
                            ("en", "English"),
                            ("sr-latn", "Srpski (latinica)"),
                            ("sr-cyrl", "Српски (ћирилица)"),
                            ("pl", "Polski"),
                        ],
                        default="en",
                        max_length=10,
                        verbose_name="language",
                    ),
                ),
                ("time_zone", models.CharField(default="UTC", max_length=60, verbose_name="time zone")),
                (
                    "procedure_url",
                    models.URLField(
                        blank=True,
                        help_text="Where clients can read your decision-rule procedure, if this server has no public address.",
                        verbose_name="address of the published procedure",
                    ),
                ),
                (
                    "works_alone",
                    models.BooleanField(
                        default=False,
                        help_text="For a laboratory too small for a second person to check. The auditor sees each such review.",
                        verbose_name="one person may review their own work",
                    ),
                ),
                (
                    "requires_totp",
                    models.BooleanField(
                        default=False,
                        help_text="Everyone sets up the app at their next sign-in.",
                        verbose_name="require a code from an authenticator app",
                    ),
                ),
                (
                    "idle_minutes",
                    models.PositiveSmallIntegerField(
                        default=60,
                        validators=[
                            django.core.validators.MinValueValidator(5),
                            django.core.validators.MaxValueValidator(720),
                        ],
                        verbose_name="sign out after this many idle minutes",
                    ),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False)),
            ],
            options={
                "verbose_name": "laboratory",
                "verbose_name_plural": "laboratory",
            },
        ),
        migrations.CreateModel(
            name="NumberSeries",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("order", "Orders"),
                            ("sample", "Samples"),
                            ("agreement", "Agreements"),
                            ("report", "Reports"),
                        ],
                        max_length=20,
                        unique=True,
                        verbose_name="numbers for",
                    ),
                ),
                (
                    "pattern",
                    models.CharField(
                        help_text="Any text with {n} for the running number, or {n:04} to fill it to four digits, and if you wish {year}, {yy} and {month}.",
                        max_length=40,
                        verbose_name="pattern",
                    ),
                ),
                ("restarts_yearly", models.BooleanField(default=True, verbose_name="start from 1 each year")),
            ],
            options={
                "verbose_name": "number series",
                "verbose_name_plural": "numbering",
                "ordering": ["pk"],
            },
        ),
    ]
