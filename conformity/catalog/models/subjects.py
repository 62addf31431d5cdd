from conformity.library import subject_choices

__all__ = ["subject_choices"]
