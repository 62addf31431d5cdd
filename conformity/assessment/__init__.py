"""A table and a specification in, verdicts out: the whole job with no database."""

from conformity.assessment.fields import FIELDS
from conformity.assessment.findings import Problem, Record, Skipped, TableContents
from conformity.assessment.grid import recognise
from conformity.assessment.judging import Assessment, assess
from conformity.assessment.output import COLUMNS, as_json, write_as_csv
from conformity.assessment.profile import CHOICES, Profile, load_profile, shipped_profiles
from conformity.assessment.reading import paired_files, read_entries, read_file, read_table

#: Its name in the public interface.
Reading = TableContents

__all__ = [
    "CHOICES",
    "COLUMNS",
    "FIELDS",
    "Assessment",
    "Problem",
    "Profile",
    "Reading",
    "Record",
    "Skipped",
    "TableContents",
    "as_json",
    "assess",
    "load_profile",
    "paired_files",
    "read_entries",
    "read_file",
    "read_table",
    "recognise",
    "shipped_profiles",
    "write_as_csv",
]
