from conformity.library.subjects import SUBJECTS


def subject_choices() -> list[tuple[str, str]]:
    return [(subject.code, subject.name) for subject in SUBJECTS.values()]
