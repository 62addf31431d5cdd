import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import conformity.trail.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "__first__"),
        ("clients", "0001_initial"),
        ("contracts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Backup",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now)),
                ("checkpoint", models.CharField(blank=True, max_length=64)),
                ("name", models.TextField()),
                ("size", models.BigIntegerField()),
                ("is_encrypted", models.BooleanField()),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Disposal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="time")),
                ("kept_until", models.DateField(verbose_name="to be kept until")),
                ("text", models.TextField(max_length=4000, verbose_name="what was disposed of, and how")),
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
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="disposal",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "disposal",
                "verbose_name_plural": "disposals",
            },
        ),
        migrations.CreateModel(
            name="EvidencePack",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now)),
                ("checkpoint", models.CharField(blank=True, max_length=64)),
                ("name", models.CharField(max_length=100, unique=True)),
                ("scope", models.TextField()),
                ("samples", models.PositiveIntegerField()),
                ("size", models.BigIntegerField()),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="time")),
                ("kind", models.CharField(blank=True, max_length=60)),
                ("record_id", models.BigIntegerField(null=True)),
                (
                    "grade",
                    models.CharField(
                        choices=[
                            ("nonconformity", "nonconformity"),
                            ("observation", "observation"),
                            ("improvement", "opportunity for improvement"),
                        ],
                        max_length=15,
                        verbose_name="kind of finding",
                    ),
                ),
                (
                    "clause",
                    models.CharField(blank=True, max_length=100, verbose_name="clause of the standard or procedure"),
                ),
                ("text", models.TextField(max_length=4000, verbose_name="what was found")),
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
                "verbose_name": "finding",
                "verbose_name_plural": "findings",
                "ordering": ["-pk"],
                "indexes": [models.Index(fields=["kind", "record_id"], name="finding_by_record")],
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("text", ""), _negated=True), name="finding_has_text")
                ],
            },
        ),
        migrations.CreateModel(
            name="FindingAnswer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="time")),
                ("text", models.TextField(max_length=4000, verbose_name="cause, and what was done about it")),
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
                    "finding",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="answers",
                        to="audits.finding",
                        verbose_name="finding",
                    ),
                ),
            ],
            options={
                "verbose_name": "answer to a finding",
                "verbose_name_plural": "answers to findings",
                "ordering": ["pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("text", ""), _negated=True), name="answer_to_finding_has_text"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Pick",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="time")),
                ("purpose", models.CharField(max_length=200, verbose_name="purpose of the audit")),
                ("sampled_from", models.DateField(verbose_name="sampled from")),
                ("sampled_to", models.DateField(verbose_name="sampled until")),
                ("size", models.PositiveSmallIntegerField(verbose_name="number of samples")),
                ("seed", models.CharField(max_length=60, verbose_name="seed")),
                ("last_revision", models.BigIntegerField()),
                ("population", models.PositiveIntegerField(verbose_name="samples to pick from")),
                ("numbers", models.JSONField(verbose_name="samples picked")),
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
                    "client",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clients.client",
                        verbose_name="client",
                    ),
                ),
            ],
            options={
                "verbose_name": "random pick",
                "verbose_name_plural": "random picks",
                "ordering": ["-pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("sampled_from__lte", models.F("sampled_to"))), name="pick_period"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="RecordReview",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="time")),
                ("kind", models.CharField(blank=True, max_length=60)),
                ("record_id", models.BigIntegerField(null=True)),
                ("comment", models.TextField(blank=True, max_length=4000, verbose_name="comment")),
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
                "verbose_name": "auditor's review",
                "verbose_name_plural": "auditors' reviews",
                "ordering": ["pk"],
                "indexes": [models.Index(fields=["kind", "record_id"], name="review_by_record")],
            },
        ),
        migrations.CreateModel(
            name="Validation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="time")),
                ("versions", models.JSONField()),
                ("checks", models.JSONField()),
                ("credit", models.TextField()),
                ("total", models.PositiveIntegerField(verbose_name="values compared")),
                ("differing", models.PositiveIntegerField(verbose_name="values that differ")),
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
                "verbose_name": "validation report",
                "verbose_name_plural": "validation reports",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Verification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now)),
                ("checkpoint", models.CharField(blank=True, max_length=64)),
                ("sought", models.CharField(blank=True, max_length=64)),
                ("entries", models.BigIntegerField()),
                ("records", models.BigIntegerField()),
                ("verdicts", models.BigIntegerField()),
                ("fault_count", models.BigIntegerField()),
                ("disagreement_count", models.BigIntegerField()),
                ("listed", models.JSONField(default=list)),
                (
                    "by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
    ]
