import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import conformity.library.subjects


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "__first__"),
        ("catalog", "0001_initial"),
        ("clients", "0001_initial"),
        ("contracts", "0001_initial"),
        ("trail", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Sample",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, unique=True, verbose_name="number")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("registered", "registered"),
                            ("testing", "in testing"),
                            ("in-review", "in review"),
                            ("reviewed", "reviewed"),
                            ("rejected", "rejected"),
                        ],
                        default="registered",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("verdict", models.CharField(blank=True, max_length=20, verbose_name="verdict")),
                ("awaits_results", models.BooleanField(default=False)),
                ("awaits_review", models.BooleanField(default=False)),
                ("awaits_agreement", models.BooleanField(default=False)),
                ("due_on", models.DateField(null=True, verbose_name="due date")),
                ("stamp", models.PositiveIntegerField(default=0)),
                ("reported_stamp", models.PositiveIntegerField(null=True)),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="samples",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "sample",
                "verbose_name_plural": "samples",
            },
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("replicate", models.PositiveIntegerField(default=1, verbose_name="replicate")),
                ("revision", models.PositiveIntegerField(default=1, verbose_name="revision")),
                (
                    "change",
                    models.CharField(
                        choices=[
                            ("enter", "entered"),
                            ("correct", "corrected"),
                            ("retract", "retracted"),
                            ("retest", "test repeated"),
                        ],
                        default="enter",
                        max_length=8,
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("text", models.CharField(blank=True, max_length=200, verbose_name="result as typed")),
                ("value", models.TextField(blank=True, verbose_name="result")),
                ("value_kind", models.CharField(max_length=12)),
                ("magnitude", models.FloatField(null=True)),
                ("unit", models.CharField(blank=True, max_length=60, verbose_name="unit")),
                ("uncertainty", models.TextField(blank=True, verbose_name="expanded uncertainty")),
                ("k", models.TextField(blank=True, verbose_name="coverage factor")),
                ("dof", models.TextField(blank=True, verbose_name="degrees of freedom")),
                (
                    "uncertainty_source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("method", "from the method"),
                            ("given", "given with the result"),
                            ("override", "in place of the method's"),
                        ],
                        max_length=8,
                    ),
                ),
                ("reporting_limit", models.TextField(blank=True, verbose_name="reporting limit")),
                ("counting_limit", models.TextField(blank=True, verbose_name="upper counting limit")),
                ("conditions", models.TextField(blank=True, verbose_name="conditions")),
                ("oxygen", models.TextField(blank=True, verbose_name="oxygen, per cent")),
                (
                    "oxygen_corrected",
                    models.BooleanField(default=False, verbose_name="already corrected to the reference oxygen"),
                ),
                ("measured_at", models.DateTimeField(null=True, verbose_name="time of measurement")),
                ("accredited", models.BooleanField(default=False, verbose_name="accredited")),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("own", "this laboratory"),
                            ("other-laboratory", "another laboratory"),
                            ("client", "supplied by the client"),
                        ],
                        default="own",
                        max_length=16,
                        verbose_name="measured by",
                    ),
                ),
                (
                    "provider",
                    models.CharField(blank=True, max_length=300, verbose_name="other laboratory and its method"),
                ),
                ("comment", models.TextField(blank=True, verbose_name="comment")),
                ("method_deviation", models.TextField(blank=True, verbose_name="deviation from the method")),
                ("entered_at", models.DateTimeField(verbose_name="time of entry")),
                ("source_row", models.PositiveIntegerField(null=True)),
                ("key", models.CharField(blank=True, max_length=200)),
                (
                    "analyst",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="analyst",
                    ),
                ),
                (
                    "method",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.method",
                        verbose_name="method",
                    ),
                ),
                (
                    "parameter",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.parameter",
                        verbose_name="parameter",
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_by",
                        to="samples.result",
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trail.storedfile",
                        verbose_name="source file",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="samples.sample",
                    ),
                ),
            ],
            options={
                "verbose_name": "result",
                "verbose_name_plural": "results",
                "indexes": [
                    models.Index(fields=["parameter", "id"], name="result_by_parameter"),
                    models.Index(
                        condition=models.Q(("uncertainty_source", "override")), fields=["id"], name="result_overrides_u"
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("sample", "parameter", "replicate", "revision"), name="result_once"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("key", ""), _negated=True), fields=("sample", "key"), name="result_key_once"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("change", "enter"), ("replaces__isnull", True), ("revision", 1)),
                            models.Q(("replaces__isnull", False), ("revision__gt", 1)),
                            _connector="OR",
                        ),
                        name="result_revision_replaces_one",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("change", "enter"), models.Q(("reason", ""), _negated=True), _connector="OR"
                        ),
                        name="result_change_has_reason",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("change", "retest"),
                            models.Q(("change", "retract"), ("value", "")),
                            models.Q(("change__in", ["enter", "correct"]), models.Q(("value", ""), _negated=True)),
                            _connector="OR",
                        ),
                        name="result_has_value",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Evaluation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("judged", models.TextField(blank=True)),
                ("verdict", models.CharField(max_length=20, verbose_name="verdict")),
                ("reason", models.CharField(blank=True, max_length=30, verbose_name="reason")),
                ("case", models.PositiveSmallIntegerField(null=True)),
                ("engine_version", models.CharField(max_length=10)),
                ("inputs", models.TextField()),
                ("outputs", models.TextField()),
                ("at", models.DateTimeField()),
                (
                    "limit",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.limit",
                        verbose_name="limit",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.agreementline",
                    ),
                ),
                (
                    "method",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.method",
                        verbose_name="method",
                    ),
                ),
                (
                    "parameter",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.parameter",
                        verbose_name="parameter",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.decisionrule",
                        verbose_name="decision rule",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="evaluations", to="samples.sample"
                    ),
                ),
            ],
            options={
                "verbose_name": "evaluation",
                "verbose_name_plural": "evaluations",
            },
        ),
        migrations.CreateModel(
            name="SampleRevision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(default=1, verbose_name="revision")),
                (
                    "subject",
                    models.CharField(
                        choices=conformity.library.subjects.subject_choices, max_length=40, verbose_name="subject"
                    ),
                ),
                ("description", models.CharField(blank=True, max_length=500, verbose_name="description of the item")),
                ("label", models.CharField(blank=True, max_length=200, verbose_name="client's identification")),
                ("requested", models.JSONField(blank=True, default=list, verbose_name="requested parameters")),
                ("conditions", models.JSONField(blank=True, default=list, verbose_name="conditions")),
                (
                    "receipt",
                    models.CharField(
                        choices=[
                            ("fit", "fit for testing"),
                            ("deviation", "accepted with a deviation"),
                            ("rejected", "rejected"),
                        ],
                        default="fit",
                        max_length=10,
                        verbose_name="state on receipt",
                    ),
                ),
                ("receipt_note", models.TextField(blank=True, verbose_name="what was wrong on receipt")),
                ("sampled_on", models.DateField(db_index=True, verbose_name="date of sampling")),
                ("sampled_at", models.DateTimeField(blank=True, null=True, verbose_name="time of sampling")),
                ("sampling_date_known", models.BooleanField(default=True)),
                ("sampled_by", models.CharField(blank=True, max_length=200, verbose_name="sampled by")),
                ("sampled_by_laboratory", models.BooleanField(default=False, verbose_name="sampled by the laboratory")),
                (
                    "sampling_method",
                    models.CharField(blank=True, max_length=300, verbose_name="sampling plan and method"),
                ),
                ("received_at", models.DateTimeField(verbose_name="time of receipt")),
                ("tested_from", models.DateTimeField(blank=True, null=True, verbose_name="testing began")),
                ("tested_to", models.DateTimeField(blank=True, null=True, verbose_name="testing ended")),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="due date")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("at", models.DateTimeField()),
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
                    "point",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clients.samplingpoint",
                        verbose_name="sampling point",
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revisions",
                        to="samples.sample",
                    ),
                ),
            ],
            options={
                "verbose_name": "revision of a sample",
                "verbose_name_plural": "revisions of samples",
                "indexes": [
                    models.Index(fields=["point", "sampled_on"], name="revision_by_point"),
                    models.Index(condition=models.Q(("number__gt", 1)), fields=["sample"], name="sample_was_revised"),
                ],
                "constraints": [
                    models.UniqueConstraint(fields=("sample", "number"), name="sample_revision_once"),
                    models.CheckConstraint(
                        condition=models.Q(("number", 1), models.Q(("reason", ""), _negated=True), _connector="OR"),
                        name="sample_revision_has_reason",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("receipt", "fit"), models.Q(("receipt_note", ""), _negated=True), _connector="OR"
                        ),
                        name="unfit_sample_has_note",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("tested_from__lte", models.F("tested_to"))), name="testing_begins_first"
                    ),
                ],
            },
        ),
        migrations.AddField(
            model_name="sample",
            name="revision",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="samples.samplerevision"
            ),
        ),
        migrations.CreateModel(
            name="SampleVerdict",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("verdict", models.CharField(blank=True, max_length=20, verbose_name="verdict")),
                ("evaluation_ids", models.JSONField(default=list)),
                ("excluded", models.JSONField(default=dict)),
                ("cause", models.CharField(max_length=60)),
                ("at", models.DateTimeField()),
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
                    "line",
                    models.ForeignKey(
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.agreementline",
                    ),
                ),
                (
                    "revision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="samples.samplerevision"
                    ),
                ),
                (
                    "sample",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="verdicts", to="samples.sample"
                    ),
                ),
            ],
            options={
                "verbose_name": "verdict on a sample",
                "verbose_name_plural": "verdicts on samples",
            },
        ),
        migrations.CreateModel(
            name="SignOff",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "step",
                    models.CharField(
                        choices=[("submitted", "submitted"), ("reviewed", "reviewed"), ("returned", "returned")],
                        max_length=10,
                    ),
                ),
                ("own_work", models.BooleanField(default=False, verbose_name="reviewed by the person who entered it")),
                ("comment", models.TextField(blank=True, verbose_name="comment")),
                ("at", models.DateTimeField()),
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
                    "result",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sign_offs", to="samples.result"
                    ),
                ),
            ],
            options={
                "verbose_name": "submission or review",
                "verbose_name_plural": "submissions and reviews",
                "indexes": [
                    models.Index(condition=models.Q(("own_work", True)), fields=["id"], name="review_of_own_work")
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("comment", ""), ("step", "returned"), _negated=True),
                        name="returned_result_has_comment",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Start",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("by_first_result", models.BooleanField(default=False)),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("at", models.DateTimeField()),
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
                    "sample",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="start", to="samples.sample"
                    ),
                ),
            ],
            options={
                "verbose_name": "start of testing",
                "verbose_name_plural": "starts of testing",
                "indexes": [
                    models.Index(
                        condition=models.Q(("reason", ""), _negated=True), fields=["id"], name="start_without_agreement"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Supersession",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("of_failure", models.BooleanField(default=False)),
                (
                    "evaluation",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="supersession",
                        to="samples.evaluation",
                    ),
                ),
                (
                    "since",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="samples.sampleverdict",
                    ),
                ),
            ],
            options={
                "verbose_name": "superseded evaluation",
                "verbose_name_plural": "superseded evaluations",
                "indexes": [
                    models.Index(condition=models.Q(("of_failure", True)), fields=["id"], name="failure_superseded")
                ],
            },
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["state", "id"], name="sample_by_state"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(fields=["verdict", "id"], name="sample_by_verdict"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(
                condition=models.Q(("awaits_results", True)), fields=["id"], name="sample_awaits_results"
            ),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(condition=models.Q(("awaits_review", True)), fields=["id"], name="sample_awaits_review"),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(
                condition=models.Q(("awaits_agreement", True)), fields=["id"], name="sample_awaits_agreement"
            ),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(
                condition=models.Q(("due_on__isnull", False)), fields=["due_on", "id"], name="sample_is_due"
            ),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(
                condition=models.Q(("reported_stamp__isnull", True), ("state", "reviewed")),
                fields=["id"],
                name="sample_awaits_report",
            ),
        ),
        migrations.AddIndex(
            model_name="sample",
            index=models.Index(
                condition=models.Q(("stamp__gt", models.F("reported_stamp"))),
                fields=["id"],
                name="sample_changed_since_report",
            ),
        ),
        migrations.AddConstraint(
            model_name="sample",
            constraint=models.CheckConstraint(
                condition=models.Q(("number", ""), _negated=True), name="sample_is_numbered"
            ),
        ),
    ]
