import django.db.models.deletion
import django.db.models.functions.text
from django.db import migrations, models

import conformity.library.subjects


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Client",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=30, unique=True, verbose_name="code")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("address", models.TextField(blank=True, verbose_name="address")),
                ("contact", models.CharField(blank=True, max_length=200, verbose_name="contact person")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="e-mail")),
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
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
            ],
            options={
                "verbose_name": "client",
                "verbose_name_plural": "clients",
                "ordering": ["name"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("code"),
                        name="client_code_in_any_case",
                        violation_error_message="Another client has this code. Choose a different one.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SamplingPoint",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "subject",
                    models.CharField(
                        choices=conformity.library.subjects.subject_choices, max_length=40, verbose_name="subject"
                    ),
                ),
                ("conditions", models.JSONField(blank=True, default=list, verbose_name="conditions")),
                ("description", models.CharField(blank=True, max_length=500, verbose_name="description")),
                (
                    "client",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="points",
                        to="clients.client",
                        verbose_name="client",
                    ),
                ),
            ],
            options={
                "verbose_name": "sampling point",
                "verbose_name_plural": "sampling points",
                "ordering": ["name"],
                "constraints": [models.UniqueConstraint(fields=("client", "name"), name="one_name_for_each_point")],
            },
        ),
    ]
