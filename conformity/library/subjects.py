"""What laboratories test, and the decision rule that each subject gets unless a procedure says otherwise."""

from dataclasses import dataclass

from conformity.library.texts import data_rows, translations


@dataclass(frozen=True)
class Subject:
    code: str
    english_name: str
    default_rule: str

    @property
    def name(self) -> str:
        return translations("subjects.csv")[self.english_name]


SUBJECTS = {row["code"]: Subject(row["code"], row["en"], row["default_rule"]) for row in data_rows("subjects.csv")}


def subject_choices() -> list[tuple[str, str]]:
    return [(subject.code, subject.name) for subject in SUBJECTS.values()]
