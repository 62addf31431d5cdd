import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import conformity.library.subjects
import conformity.trail.clock


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "__first__"),
        ("catalog", "0001_initial"),
        ("clients", "0001_initial"),
        ("trail", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Agreement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=60, verbose_name="code")),
                ("version", models.PositiveIntegerField(default=1, verbose_name="version")),
                ("is_standing", models.BooleanField(default=True, verbose_name="standing contract")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="valid until")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "draft"),
                            ("sent", "sent"),
                            ("accepted", "accepted"),
                            ("declined", "declined"),
                            ("in-force", "in force"),
                            ("superseded", "superseded"),
                            ("expired", "expired"),
                            ("ended", "ended"),
                            ("withdrawn", "withdrawn"),
                        ],
                        default="draft",
                        max_length=12,
                        verbose_name="state",
                    ),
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
                        max_length=10,
                        verbose_name="language",
                    ),
                ),
                ("terms", models.TextField(blank=True, verbose_name="further terms")),
                ("change_reason", models.TextField(blank=True, verbose_name="reason for the change")),
                ("risk_analysis", models.JSONField(blank=True, null=True, verbose_name="risk analysis")),
                ("document", models.JSONField(blank=True, null=True, verbose_name="text sent to the client")),
                ("review_warnings", models.JSONField(blank=True, default=list, verbose_name="warnings at the review")),
                ("created_at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="drafted at")),
                ("sent_at", models.DateTimeField(blank=True, null=True, verbose_name="sent at")),
                ("answered_at", models.DateTimeField(blank=True, null=True, verbose_name="answer recorded at")),
                ("in_force_at", models.DateTimeField(blank=True, null=True, verbose_name="put in force at")),
                ("closed_at", models.DateTimeField(blank=True, null=True, verbose_name="closed at")),
                (
                    "approved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="put in force by",
                    ),
                ),
                (
                    "client",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreements",
                        to="clients.client",
                        verbose_name="client",
                    ),
                ),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreements",
                        to="catalog.procedure",
                        verbose_name="procedure",
                    ),
                ),
            ],
            options={
                "verbose_name": "agreement",
                "verbose_name_plural": "agreements",
                "ordering": ["code", "-version"],
            },
        ),
        migrations.CreateModel(
            name="AgreementLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "subject",
                    models.CharField(
                        choices=conformity.library.subjects.subject_choices, max_length=40, verbose_name="subject"
                    ),
                ),
                ("parameters", models.JSONField(blank=True, default=list, verbose_name="parameters")),
                (
                    "rule_origin",
                    models.CharField(
                        choices=[
                            ("specification", "prescribed by the specification"),
                            ("client", "chosen by the client"),
                            ("proposal", "proposed by the laboratory"),
                            ("default", "the laboratory's default for the subject"),
                        ],
                        max_length=15,
                        verbose_name="origin of the rule",
                    ),
                ),
                ("shows_rule_risk", models.BooleanField(default=False, verbose_name="statements give the rule's risk")),
                (
                    "shows_result_risk",
                    models.BooleanField(default=False, verbose_name="statements give each result's risk"),
                ),
                (
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="lines",
                        to="contracts.agreement",
                        verbose_name="agreement",
                    ),
                ),
                (
                    "point",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="clients.samplingpoint",
                        verbose_name="sampling point",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreement_lines",
                        to="catalog.decisionrule",
                        verbose_name="decision rule",
                    ),
                ),
                (
                    "specification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="agreement_lines",
                        to="catalog.specification",
                        verbose_name="specification",
                    ),
                ),
            ],
            options={
                "verbose_name": "line of an agreement",
                "verbose_name_plural": "lines of an agreement",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("agreement", "subject", "point"), name="one_line_for_a_point"),
                    models.UniqueConstraint(
                        condition=models.Q(("point", None)),
                        fields=("agreement", "subject"),
                        name="one_line_for_a_subject",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="AnswerLink",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token_hash", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField(verbose_name="valid until")),
                ("closed_at", models.DateTimeField(blank=True, null=True, verbose_name="closed at")),
                (
                    "agreement",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="contracts.agreement",
                        verbose_name="agreement",
                    ),
                ),
            ],
            options={
                "verbose_name": "link for the client",
                "verbose_name_plural": "links for clients",
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=60, unique=True, verbose_name="number")),
                ("reference", models.CharField(blank=True, max_length=200, verbose_name="client's reference")),
                ("statement_requested", models.BooleanField(verbose_name="statement of conformity requested")),
                ("requested_at", models.DateTimeField(blank=True, null=True, verbose_name="statement requested at")),
                (
                    "registered_at",
                    models.DateTimeField(default=conformity.trail.clock.now, verbose_name="registered at"),
                ),
                ("testing_started_at", models.DateTimeField(blank=True, null=True, verbose_name="testing began at")),
                (
                    "agreement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="contracts.agreement",
                        verbose_name="agreement",
                    ),
                ),
                (
                    "client",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="clients.client",
                        verbose_name="client",
                    ),
                ),
                (
                    "registered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "verbose_name": "order",
                "verbose_name_plural": "orders",
                "ordering": ["-pk"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("requested_at__isnull", False), ("statement_requested", True)),
                            models.Q(("agreement", None), ("requested_at", None), ("statement_requested", False)),
                            _connector="OR",
                        ),
                        name="order_request_is_dated",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Deviation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("late-request", "The statement of conformity was requested after testing began."),
                            ("late-agreement", "The decision rule was agreed after testing began."),
                            ("agreement-changed", "The agreement was changed after testing began."),
                            ("rule-changed", "The decision rule was changed after testing began."),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("at", models.DateTimeField(default=conformity.trail.clock.now, verbose_name="time")),
                (
                    "agreement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deviations",
                        to="contracts.agreement",
                    ),
                ),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "previous_agreement",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="contracts.agreement",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="deviations",
                        to="contracts.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "deviation",
                "verbose_name_plural": "deviations",
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="agreement",
            name="tested_orders",
            field=models.ManyToManyField(
                blank=True,
                related_name="offered_agreements",
                to="contracts.order",
                verbose_name="orders already tested",
            ),
        ),
        migrations.CreateModel(
            name="ParameterRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("parameter", models.CharField(max_length=200, verbose_name="parameter")),
                (
                    "rule_origin",
                    models.CharField(
                        choices=[
                            ("specification", "prescribed by the specification"),
                            ("client", "chosen by the client"),
                            ("proposal", "proposed by the laboratory"),
                            ("default", "the laboratory's default for the subject"),
                        ],
                        max_length=15,
                        verbose_name="origin of the rule",
                    ),
                ),
                (
                    "line",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parameter_rules",
                        to="contracts.agreementline",
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="parameter_rules",
                        to="catalog.decisionrule",
                        verbose_name="decision rule",
                    ),
                ),
            ],
            options={
                "verbose_name": "rule for one parameter",
                "verbose_name_plural": "rules for single parameters",
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(fields=("line", "parameter"), name="one_rule_for_a_parameter")],
            },
        ),
        migrations.CreateModel(
            name="Acceptance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("accepted", models.BooleanField(verbose_name="accepted by the client")),
                ("name", models.CharField(max_length=200, verbose_name="full name")),
                ("position", models.CharField(blank=True, max_length=200, verbose_name="job title")),
                (
                    "channel",
                    models.CharField(
                        choices=[("paper", "on paper"), ("link", "through the link")],
                        max_length=5,
                        verbose_name="how the answer came",
                    ),
                ),
                ("answered_on", models.DateField(verbose_name="date of the answer")),
                (
                    "recorded_at",
                    models.DateTimeField(default=conformity.trail.clock.now, verbose_name="answer recorded at"),
                ),
                ("comment", models.TextField(blank=True, max_length=2000, verbose_name="comment")),
                ("shown", models.JSONField(verbose_name="text sent to the client")),
                (
                    "recorded_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "scan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="trail.storedfile",
                    ),
                ),
                (
                    "agreement",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="acceptance",
                        to="contracts.agreement",
                        verbose_name="agreement",
                    ),
                ),
            ],
            options={
                "verbose_name": "client's answer",
                "verbose_name_plural": "clients' answers",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("channel", "link"), ("recorded_by__isnull", False), _connector="OR"),
                        name="paper_answer_has_a_recorder",
                    )
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.UniqueConstraint(fields=("code", "version"), name="agreement_version"),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "in-force")), fields=("code",), name="one_agreement_in_force"
            ),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ("draft", "sent", "accepted"))),
                fields=("code",),
                name="one_open_agreement",
            ),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.CheckConstraint(
                condition=models.Q(("valid_to", None), ("valid_to__gte", models.F("valid_from")), _connector="OR"),
                name="agreement_period",
            ),
        ),
        migrations.AddConstraint(
            model_name="agreement",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state__in", ("in-force", "superseded", "expired", "ended")), _negated=True),
                    models.Q(
                        ("answered_at__isnull", False), ("in_force_at__isnull", False), ("sent_at__isnull", False)
                    ),
                    _connector="OR",
                ),
                name="agreement_answered_before_force",
            ),
        ),
    ]
