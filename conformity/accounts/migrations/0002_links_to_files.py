import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
        ("trail", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="laboratory",
            name="logo",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="trail.storedfile",
                verbose_name="logo",
            ),
        ),
        migrations.AddField(
            model_name="counter",
            name="series",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="counters", to="accounts.numberseries"
            ),
        ),
        migrations.AddConstraint(
            model_name="laboratory",
            constraint=models.CheckConstraint(condition=models.Q(("id", 1)), name="one_laboratory"),
        ),
        migrations.AddConstraint(
            model_name="counter",
            constraint=models.UniqueConstraint(fields=("series", "year"), name="one_counter_a_year"),
        ),
    ]
