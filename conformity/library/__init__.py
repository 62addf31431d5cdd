"""The shipped parameters and specifications, and specifications in table files."""

from conformity.library.acts import ACTS, Act, act_text, load_specification, shipped_specification
from conformity.library.columns import COLUMNS
from conformity.library.parameters import parameter_name, shipped_catalog
from conformity.library.phrases import listed_conditions, phrase, reference_text, remark_text, unit_text
from conformity.library.rows import limit_from_row, limit_from_stored, limit_to_row
from conformity.library.specification_files import SpecificationFile, read_specification, specification_table
from conformity.library.subjects import SUBJECTS, subject_choices

__all__ = [
    "ACTS",
    "COLUMNS",
    "SUBJECTS",
    "Act",
    "SpecificationFile",
    "act_text",
    "limit_from_row",
    "limit_from_stored",
    "limit_to_row",
    "listed_conditions",
    "load_specification",
    "parameter_name",
    "phrase",
    "read_specification",
    "reference_text",
    "remark_text",
    "shipped_catalog",
    "shipped_specification",
    "specification_table",
    "subject_choices",
    "unit_text",
]
