"""What is raised when a file can be read in two ways."""

from conformity.language import gettext as _
from conformity.refusal import Refusal


class Question(Refusal):
    """A page asks ``text`` and offers ``choices`` (value: label); a command prints them as options.

    ``option`` names the reading option that takes the chosen value.
    """

    def __init__(self, text: str, option: str, choices: dict[str, str]) -> None:
        self.text, self.option, self.choices = text, option, choices
        flag = "--" + option.replace("_", "-")
        answers = [
            f'  {flag} "{value}"' if option in {"sheet", "column"} else f"  {flag} {value}  ({label})"
            for value, label in choices.items()
        ]
        super().__init__(text, options=[_("Answer with one of these options:"), *answers])
