"""The one exception that users are meant to read."""


class Refusal(Exception):
    """Input or a step that is turned down, with the place, the cause and the remedy in the user's language.

    Pages show it, the API answers 400 with it and commands print it and exit with 2.
    """

    def __init__(self, *reasons: object) -> None:
        self.reasons = tuple(str(reason) for reason in reasons)
        super().__init__(*self.reasons)

    def __str__(self) -> str:
        return " ".join(self.reasons)


class NotAllowed(Refusal):
    """The step is possible, but not for this person."""
