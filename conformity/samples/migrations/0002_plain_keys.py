from contextlib import suppress

from django.db import IntegrityError, migrations, models, transaction


def restore_foreign_keys(apps, schema_editor):
    """On PostgreSQL, release 0.1.0 dropped the foreign keys of these tables, and checked them by triggers."""
    connection = schema_editor.connection
    if connection.vendor != "postgresql":
        return
    schema_editor.execute("DROP FUNCTION IF EXISTS require_referred, keep_referred CASCADE")
    for model in map(apps.get_model, ["samples.Result", "samples.Evaluation", "trail.Item"]):
        table = model._meta.db_table
        with connection.cursor() as cursor:
            present = connection.introspection.get_relations(cursor, table)
        for field in model._meta.concrete_fields:
            if field.is_relation and field.column not in present:
                name, target = f"{table}_{field.column}_fk", field.target_field
                schema_editor.execute(
                    f"ALTER TABLE {table} ADD CONSTRAINT {name} FOREIGN KEY ({field.column}) "
                    f"REFERENCES {target.model._meta.db_table} ({target.column}) DEFERRABLE INITIALLY DEFERRED NOT VALID"
                )
                # A reference that someone broke must not stop the upgrade. It is for `verify` to name.
                with suppress(IntegrityError), transaction.atomic(connection.alias):
                    schema_editor.execute(f"ALTER TABLE {table} VALIDATE CONSTRAINT {name}")


class Migration(migrations.Migration):
    dependencies = [("samples", "0001_initial"), ("trail", "0001_initial")]

    operations = [
        migrations.AlterField(
            "sample",
            "revision",
            models.OneToOneField(null=True, on_delete=models.PROTECT, related_name="+", to="samples.samplerevision"),
        ),
        migrations.RunPython(restore_foreign_keys, migrations.RunPython.noop),
    ]
