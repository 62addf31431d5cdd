from django.conf import settings
from django.db import migrations, models

from conformity.trail import clock


class Migration(migrations.Migration):
    dependencies = [("audits", "0001_initial"), ("samples", "0002_plain_keys")]

    operations = [
        migrations.CreateModel(
            name="Reconsideration",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sample", models.ForeignKey("samples.sample", models.PROTECT, "+", verbose_name="sample")),
                ("stated", models.ForeignKey("samples.sampleverdict", models.PROTECT, "+")),
                ("verdict", models.CharField(max_length=20, verbose_name="verdict today")),
                ("corrections", models.JSONField()),
                ("differences", models.JSONField()),
            ],
            options={"verbose_name": "statement to reconsider", "verbose_name_plural": "statements to reconsider"},
        ),
        migrations.CreateModel(
            name="ReconsiderationSignOff",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "reconsideration",
                    models.OneToOneField("audits.reconsideration", models.PROTECT, related_name="sign_off"),
                ),
                ("by", models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", db_index=False)),
                ("at", models.DateTimeField(default=clock.now, verbose_name="time")),
                ("reason", models.TextField(max_length=4000, verbose_name="reason")),
            ],
            options={"verbose_name": "sign-off of a statement", "verbose_name_plural": "sign-offs of statements"},
        ),
    ]
