import django.core.validators
import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import conformity.library.subjects


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "__first__"),
        ("clients", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="DecisionRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("text", models.CharField(max_length=200, unique=True, verbose_name="rule")),
                (
                    "name",
                    models.CharField(
                        blank=True,
                        help_text="Leave it empty for the usual name, in each language.",
                        max_length=200,
                        verbose_name="name",
                    ),
                ),
                (
                    "assumptions",
                    models.TextField(
                        blank=True,
                        help_text="The usual assumptions are stated without being typed here.",
                        verbose_name="further statistical assumptions",
                    ),
                ),
            ],
            options={
                "verbose_name": "decision rule",
                "verbose_name_plural": "decision rules",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Delivery",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("item", models.CharField(max_length=200, unique=True)),
            ],
        ),
        migrations.CreateModel(
            name="Method",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=80, verbose_name="code")),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "draft"),
                            ("in-force", "in force"),
                            ("superseded", "superseded"),
                            ("withdrawn", "withdrawn"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("confirmed_at", models.DateTimeField(editable=False, null=True, verbose_name="confirmed on")),
                ("title", models.CharField(max_length=300, verbose_name="title")),
                (
                    "standard",
                    models.CharField(
                        blank=True,
                        help_text="As reports cite it, such as EN ISO 17294-2:2023.",
                        max_length=200,
                        verbose_name="standard",
                    ),
                ),
                ("subjects", models.JSONField(blank=True, default=list, verbose_name="subjects")),
                (
                    "confirmed_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="confirmed by",
                    ),
                ),
            ],
            options={
                "verbose_name": "method",
                "verbose_name_plural": "methods",
                "ordering": ["code", "-version"],
                "constraints": [
                    models.UniqueConstraint(fields=("code", "version"), name="method_version_once"),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "draft")), fields=("code",), name="method_one_draft"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "in-force")), fields=("code",), name="method_one_in_force"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state", "draft"),
                            models.Q(("confirmed_at__isnull", False), ("confirmed_by__isnull", False)),
                            _connector="OR",
                        ),
                        name="method_confirmed_before_use",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Parameter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "slug",
                    models.SlugField(
                        help_text="Files and the API use it. It never changes.",
                        max_length=100,
                        unique=True,
                        verbose_name="identifier",
                    ),
                ),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("name_sr_latn", models.CharField(blank=True, max_length=200, verbose_name="name in Serbian (Latin)")),
                (
                    "name_sr_cyrl",
                    models.CharField(blank=True, max_length=200, verbose_name="name in Serbian (Cyrillic)"),
                ),
                ("name_pl", models.CharField(blank=True, max_length=200, verbose_name="name in Polish")),
                ("symbol", models.CharField(blank=True, max_length=60, verbose_name="symbol")),
                (
                    "aliases",
                    models.TextField(
                        blank=True,
                        help_text="One on each line. Results are recognised under these too.",
                        verbose_name="other names",
                    ),
                ),
                ("cas", models.CharField(blank=True, max_length=40, verbose_name="CAS number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("quantity", "measured quantity"),
                            ("count", "count of organisms"),
                            ("qualitative", "answer in words"),
                        ],
                        default="quantity",
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                (
                    "classes",
                    models.TextField(
                        blank=True,
                        help_text="One on each line. A limit for a class covers all its members.",
                        verbose_name="classes",
                    ),
                ),
                (
                    "factor",
                    models.CharField(
                        blank=True,
                        help_text="A number or a fraction, such as 62.004/14.007.",
                        max_length=60,
                        verbose_name="conversion factor",
                    ),
                ),
                (
                    "converts_to",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.parameter",
                        verbose_name="can be converted to",
                    ),
                ),
            ],
            options={
                "verbose_name": "parameter",
                "verbose_name_plural": "parameters",
                "ordering": ["slug"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("converts_to__isnull", True), ("factor", "")),
                            models.Q(("converts_to__isnull", False), models.Q(("factor", ""), _negated=True)),
                            _connector="OR",
                        ),
                        name="conversion_has_factor",
                        violation_error_message="A conversion needs both the other parameter and the factor.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Panel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=200, unique=True, verbose_name="name")),
                (
                    "subject",
                    models.CharField(
                        blank=True,
                        choices=conformity.library.subjects.subject_choices,
                        max_length=40,
                        verbose_name="subject",
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="offered for new samples")),
                (
                    "parameters",
                    models.ManyToManyField(related_name="panels", to="catalog.parameter", verbose_name="parameters"),
                ),
            ],
            options={
                "verbose_name": "panel",
                "verbose_name_plural": "panels",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="MethodParameter",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("unit", models.CharField(blank=True, max_length=60, verbose_name="unit")),
                ("detection_limit", models.CharField(blank=True, max_length=60, verbose_name="detection limit")),
                ("reporting_limit", models.CharField(blank=True, max_length=60, verbose_name="reporting limit")),
                ("counting_limit", models.CharField(blank=True, max_length=60, verbose_name="upper counting limit")),
                ("uncertainty", models.TextField(blank=True, verbose_name="expanded uncertainty")),
                ("k", models.CharField(default="2", max_length=20, verbose_name="coverage factor")),
                ("dof", models.CharField(blank=True, max_length=20, verbose_name="degrees of freedom")),
                ("accredited_from", models.DateField(blank=True, null=True, verbose_name="accredited from")),
                ("accredited_to", models.DateField(blank=True, null=True, verbose_name="accredited to")),
                (
                    "method",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="parameters", to="catalog.method"
                    ),
                ),
                (
                    "parameter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="methods",
                        to="catalog.parameter",
                        verbose_name="parameter",
                    ),
                ),
            ],
            options={
                "verbose_name": "parameter of a method",
                "verbose_name_plural": "parameters of the method",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("method", "parameter"), name="method_parameter_once"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("accredited_to__isnull", True),
                            models.Q(
                                ("accredited_from__isnull", False), ("accredited_from__lte", models.F("accredited_to"))
                            ),
                            _connector="OR",
                        ),
                        name="accreditation_begins_first",
                        violation_error_message="Give the day on which accreditation began, no later than its last day.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Procedure",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=80, verbose_name="code")),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "draft"),
                            ("prepared", "prepared"),
                            ("reviewed", "reviewed"),
                            ("approved", "approved"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                (
                    "effective_on",
                    models.DateField(
                        blank=True,
                        help_text="Leave it empty for the day of approval.",
                        null=True,
                        verbose_name="date of effect",
                    ),
                ),
                (
                    "accredited_only",
                    models.BooleanField(
                        default=False, verbose_name="statements cover only accredited parameters with numeric limits"
                    ),
                ),
                (
                    "retention_years",
                    models.PositiveSmallIntegerField(
                        default=4,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="retention period, in years",
                    ),
                ),
                (
                    "distribution",
                    models.TextField(
                        blank=True,
                        help_text="Who holds a controlled copy, one on each line.",
                        verbose_name="distribution list",
                    ),
                ),
                ("changes", models.TextField(blank=True, verbose_name="what changed in this version, and why")),
                ("prepared_name", models.CharField(blank=True, editable=False, max_length=410)),
                ("prepared_at", models.DateTimeField(editable=False, null=True)),
                ("reviewed_name", models.CharField(blank=True, editable=False, max_length=410)),
                ("reviewed_at", models.DateTimeField(editable=False, null=True)),
                (
                    "reviewed_alone",
                    models.BooleanField(default=False, editable=False, verbose_name="reviewed by its author"),
                ),
                ("approved_name", models.CharField(blank=True, editable=False, max_length=410)),
                ("approved_at", models.DateTimeField(editable=False, null=True)),
                ("returned_because", models.TextField(blank=True, editable=False, verbose_name="returned because")),
                (
                    "approved_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "prepared_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "reviewed_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "procedure",
                "verbose_name_plural": "procedure versions",
                "ordering": ["-version"],
                "constraints": [
                    models.UniqueConstraint(fields=("version",), name="procedure_version_once"),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state__in", ("prepared", "reviewed", "approved")), _negated=True),
                            models.Q(("prepared_at__isnull", False), ("prepared_by__isnull", False)),
                            _connector="OR",
                        ),
                        name="procedure_prepared_is_signed",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state__in", ("reviewed", "approved")), _negated=True),
                            models.Q(("reviewed_at__isnull", False), ("reviewed_by__isnull", False)),
                            _connector="OR",
                        ),
                        name="procedure_reviewed_is_signed",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state__in", ("approved",)), _negated=True),
                            models.Q(("approved_at__isnull", False), ("approved_by__isnull", False)),
                            _connector="OR",
                        ),
                        name="procedure_approved_is_signed",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("state", "approved"), _negated=True),
                            ("effective_on__isnull", False),
                            _connector="OR",
                        ),
                        name="procedure_is_dated",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("reviewed_by__isnull", True),
                            ("reviewed_alone", True),
                            models.Q(("reviewed_by", models.F("prepared_by")), _negated=True),
                            _connector="OR",
                        ),
                        name="procedure_reviewer_is_not_author",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="OfferedRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "rule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="offers", to="catalog.decisionrule"
                    ),
                ),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="offers", to="catalog.procedure"
                    ),
                ),
            ],
            options={
                "verbose_name": "rule on offer",
                "verbose_name_plural": "rules on offer",
                "ordering": ["rule_id"],
                "constraints": [models.UniqueConstraint(fields=("procedure", "rule"), name="rule_offered_once")],
            },
        ),
        migrations.CreateModel(
            name="DefaultRule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "subject",
                    models.CharField(
                        choices=conformity.library.subjects.subject_choices, max_length=40, verbose_name="subject"
                    ),
                ),
                (
                    "rule",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.decisionrule",
                        verbose_name="decision rule",
                    ),
                ),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="defaults", to="catalog.procedure"
                    ),
                ),
            ],
            options={
                "verbose_name": "default rule",
                "verbose_name_plural": "default rules",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("procedure", "subject"), name="one_default_for_a_subject")
                ],
            },
        ),
        migrations.CreateModel(
            name="Specification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=80, verbose_name="code")),
                ("version", models.PositiveIntegerField(default=1, editable=False, verbose_name="version")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "draft"),
                            ("in-force", "in force"),
                            ("superseded", "superseded"),
                            ("withdrawn", "withdrawn"),
                        ],
                        default="draft",
                        editable=False,
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("confirmed_at", models.DateTimeField(editable=False, null=True, verbose_name="confirmed on")),
                ("title", models.CharField(max_length=300, verbose_name="title")),
                (
                    "subject",
                    models.CharField(
                        choices=conformity.library.subjects.subject_choices, max_length=40, verbose_name="subject"
                    ),
                ),
                (
                    "legal_reference",
                    models.CharField(
                        blank=True,
                        help_text="The act, permit or standard, as reports cite it.",
                        max_length=300,
                        verbose_name="legal reference",
                    ),
                ),
                ("forbidden_rules", models.TextField(blank=True, verbose_name="forbidden rules")),
                (
                    "reference_conditions",
                    models.CharField(
                        blank=True,
                        help_text="As the permit gives them, such as dry gas at 273.15 K and 101.3 kPa.",
                        max_length=300,
                        verbose_name="reference conditions",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the values")),
                ("cautions", models.TextField(blank=True, help_text="One on each line.", verbose_name="cautions")),
                ("shipped_as", models.CharField(blank=True, editable=False, max_length=80)),
                ("is_template", models.BooleanField(default=False, editable=False)),
                (
                    "confirmed_against",
                    models.CharField(blank=True, editable=False, max_length=300, verbose_name="checked against"),
                ),
                (
                    "client",
                    models.ForeignKey(
                        blank=True,
                        help_text="For a permit or a product specification: only this client's agreements can use it.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="specifications",
                        to="clients.client",
                        verbose_name="private to client",
                    ),
                ),
                (
                    "confirmed_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="confirmed by",
                    ),
                ),
                (
                    "prescribed_rule",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="catalog.decisionrule",
                        verbose_name="prescribed rule",
                    ),
                ),
            ],
            options={
                "verbose_name": "specification",
                "verbose_name_plural": "specifications",
                "ordering": ["code", "-version"],
                "constraints": [
                    models.UniqueConstraint(fields=("code", "version"), name="specification_version_once"),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "draft")), fields=("code",), name="specification_one_draft"
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "in-force")), fields=("code",), name="specification_one_in_force"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state", "draft"),
                            models.Q(("confirmed_at__isnull", False), ("confirmed_by__isnull", False)),
                            _connector="OR",
                        ),
                        name="specification_confirmed_before_use",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Limit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(blank=True, max_length=300, verbose_name="name in the act")),
                ("cas", models.CharField(blank=True, max_length=40, verbose_name="CAS number")),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("quantity", "measured quantity"),
                            ("count", "count of organisms"),
                            ("qualitative", "answer in words"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("lower", models.CharField(blank=True, max_length=60, verbose_name="lower limit")),
                ("upper", models.CharField(blank=True, max_length=60, verbose_name="upper limit")),
                ("text", models.CharField(blank=True, max_length=300, verbose_name="required answer")),
                ("unit", models.CharField(blank=True, max_length=60, verbose_name="unit")),
                ("condition", models.CharField(blank=True, max_length=300, verbose_name="condition")),
                (
                    "condition_parts",
                    models.CharField(blank=True, max_length=300, verbose_name="parts of the condition"),
                ),
                ("tier", models.CharField(blank=True, max_length=200, verbose_name="tier")),
                ("valid_from", models.DateField(blank=True, null=True, verbose_name="valid from")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="valid to")),
                ("sum_of", models.TextField(blank=True, verbose_name="sum of")),
                ("sum_of_class", models.CharField(blank=True, max_length=100, verbose_name="sum of the class")),
                (
                    "each_of_class",
                    models.CharField(blank=True, max_length=100, verbose_name="each member of the class"),
                ),
                (
                    "censored_members",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("zero", "as zero"),
                            ("half", "as half the reporting limit"),
                            ("bound", "as the reporting limit"),
                        ],
                        max_length=10,
                        verbose_name="members below the reporting limit count",
                    ),
                ),
                (
                    "reference_oxygen",
                    models.CharField(blank=True, max_length=60, verbose_name="reference oxygen, per cent"),
                ),
                (
                    "allowed_exceedances",
                    models.PositiveIntegerField(blank=True, null=True, verbose_name="exceedances allowed a year"),
                ),
                (
                    "max_uncertainty_percent",
                    models.CharField(blank=True, max_length=60, verbose_name="cap on U, per cent of the limit"),
                ),
                (
                    "max_uncertainty",
                    models.CharField(blank=True, max_length=60, verbose_name="cap on U, in the limit's unit"),
                ),
                (
                    "binding",
                    models.CharField(
                        choices=[
                            ("limit", "binding limit"),
                            ("indicator", "indicator value"),
                            ("action", "action value"),
                        ],
                        default="limit",
                        max_length=10,
                        verbose_name="legal force",
                    ),
                ),
                ("reference", models.CharField(blank=True, max_length=300, verbose_name="place in the act")),
                ("remark", models.TextField(blank=True, verbose_name="remark")),
                (
                    "parameter",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="limits",
                        to="catalog.parameter",
                        verbose_name="parameter",
                    ),
                ),
                (
                    "specification",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="limits", to="catalog.specification"
                    ),
                ),
            ],
            options={
                "verbose_name": "limit",
                "verbose_name_plural": "limits",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Wording",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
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
                ("section", models.CharField(choices=[("sentences", "sentences"), ("terms", "terms")], max_length=10)),
                ("key", models.CharField(max_length=200)),
                ("text", models.TextField(verbose_name="wording")),
                (
                    "procedure",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="wordings", to="catalog.procedure"
                    ),
                ),
            ],
            options={
                "verbose_name": "wording",
                "verbose_name_plural": "wordings",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("procedure", "language", "section", "key"), name="reworded_once")
                ],
            },
        ),
        migrations.CreateModel(
            name="Authorisation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("method_code", models.CharField(max_length=80, verbose_name="method")),
                ("valid_to", models.DateField(blank=True, null=True, verbose_name="valid to")),
                ("granted_at", models.DateTimeField(verbose_name="authorised on")),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True, verbose_name="withdrawn on")),
                (
                    "granted_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="authorised by",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="authorisations",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="analyst",
                    ),
                ),
            ],
            options={
                "verbose_name": "authorisation for a method",
                "verbose_name_plural": "authorisations for methods",
                "ordering": ["method_code", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("withdrawn_at__isnull", True)),
                        fields=("user", "method_code"),
                        name="authorised_once",
                    )
                ],
            },
        ),
    ]
