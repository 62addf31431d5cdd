import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "__first__"),
        ("contracts", "0001_initial"),
        ("samples", "0001_initial"),
        ("trail", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Certificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fingerprint", models.CharField(blank=True, max_length=64, verbose_name="fingerprint")),
                ("subject", models.CharField(blank=True, max_length=500, verbose_name="issued to")),
                ("issuer", models.CharField(blank=True, max_length=500, verbose_name="issued by")),
                ("is_self_signed", models.BooleanField(default=False, verbose_name="self-signed")),
                ("valid_from", models.DateTimeField(null=True, verbose_name="valid from")),
                ("valid_to", models.DateTimeField(null=True, verbose_name="valid to")),
                ("at", models.DateTimeField(verbose_name="time")),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "signing certificate",
                "verbose_name_plural": "signing certificates",
            },
        ),
        migrations.CreateModel(
            name="Report",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, unique=True, verbose_name="number")),
                (
                    "language",
                    models.CharField(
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
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("content", models.TextField(verbose_name="content")),
                ("certificate", models.CharField(blank=True, max_length=500, verbose_name="signing certificate")),
                ("checkpoint", models.CharField(max_length=64, verbose_name="checkpoint")),
                ("token", models.CharField(max_length=32, unique=True)),
                ("issued_at", models.DateTimeField(verbose_name="time of issue")),
                ("issued_on", models.DateField(db_index=True, verbose_name="date of issue")),
                (
                    "amends",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="amendment",
                        to="reports.report",
                        verbose_name="replaces report",
                    ),
                ),
                (
                    "issued_by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reports",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
                (
                    "pdf",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trail.storedfile",
                    ),
                ),
            ],
            options={
                "verbose_name": "report",
                "verbose_name_plural": "reports",
            },
        ),
        migrations.CreateModel(
            name="Dispatch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("address", models.EmailField(max_length=254, verbose_name="e-mail")),
                ("at", models.DateTimeField(verbose_name="time")),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="dispatches", to="reports.report"
                    ),
                ),
            ],
            options={
                "verbose_name": "dispatch of a report",
                "verbose_name_plural": "dispatches of reports",
            },
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("draft", models.JSONField()),
                ("digest", models.CharField(max_length=64)),
                ("name", models.CharField(max_length=200, verbose_name="full name")),
                ("job_title", models.CharField(blank=True, max_length=200, verbose_name="job title")),
                ("meaning", models.CharField(max_length=300, verbose_name="meaning of the signature")),
                ("at", models.DateTimeField(db_index=True, verbose_name="time")),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "authorisation of a report",
                "verbose_name_plural": "authorisations of reports",
            },
        ),
        migrations.AddField(
            model_name="report",
            name="signature",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="report", to="reports.signature"
            ),
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reason", models.TextField(verbose_name="reason")),
                ("at", models.DateTimeField(verbose_name="time")),
                (
                    "by",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "report",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="withdrawal", to="reports.report"
                    ),
                ),
            ],
            options={
                "verbose_name": "withdrawal of a report",
                "verbose_name_plural": "withdrawals of reports",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("reason", ""), _negated=True), name="withdrawal_has_reason"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ReportedSample",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("evaluation_ids", models.JSONField(default=list)),
                ("result_ids", models.JSONField(default=list)),
                ("stamp", models.PositiveIntegerField()),
                (
                    "last_result",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="samples.result",
                    ),
                ),
                (
                    "report",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="reports.report",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="samples.samplerevision",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reported",
                        to="samples.sample",
                        verbose_name="sample",
                    ),
                ),
                (
                    "verdict",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="samples.sampleverdict",
                    ),
                ),
            ],
            options={
                "verbose_name": "reported sample",
                "verbose_name_plural": "reported samples",
                "constraints": [models.UniqueConstraint(fields=("report", "sample"), name="sample_once_in_a_report")],
            },
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.CheckConstraint(
                condition=models.Q(("number", ""), _negated=True), name="report_is_numbered"
            ),
        ),
        migrations.AddConstraint(
            model_name="report",
            constraint=models.CheckConstraint(
                condition=models.Q(("amends__isnull", True), models.Q(("reason", ""), _negated=True), _connector="OR"),
                name="amendment_has_reason",
            ),
        ),
    ]
