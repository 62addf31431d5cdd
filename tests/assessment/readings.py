from conformity import tables
from conformity.assessment import Profile, read_table
from conformity.library import shipped_catalog


def read(content, **settings):
    table = tables.read(content.encode() if isinstance(content, str) else content)
    return read_table(table, Profile(**settings), catalog=shipped_catalog())


def summary(reading):
    """Each record as "sample|parameter|value|unit|U"."""
    return [
        f"{record.sample}|{each.parameter}|{each.value}|{each.unit}|{each.uncertainty or ''}"
        for record in reading.records
        for each in [record.measurement]
    ]


def values(reading):
    return [record.measurement.value.text for record in reading.records]
