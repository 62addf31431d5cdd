"""What laboratories test, and the decision rule that each subject gets unless a procedure says otherwise."""

from dataclasses import dataclass

from conformity.language import gettext, gettext_noop


@dataclass(frozen=True)
class Subject:
    code: str
    english_name: str
    default_rule: str = "simple"

    @property
    def name(self) -> str:
        return gettext(self.english_name)


SUBJECTS = {
    subject.code: subject
    for subject in (
        Subject("waste-gas", gettext_noop("Waste gas"), "uredba-5-2016"),
        Subject("waste-water", gettext_noop("Waste water"), "guarded-rejection"),
        Subject("groundwater", gettext_noop("Groundwater"), "guarded-rejection"),
        Subject("ambient-air", gettext_noop("Ambient air"), "guarded-rejection"),
        Subject("environmental-noise", gettext_noop("Environmental noise")),
        Subject("noise-sources", gettext_noop("Noise sources")),
        Subject("vibration", gettext_noop("Vibration")),
        Subject("workplace-microclimate", gettext_noop("Workplace microclimate")),
        Subject("workplace-lighting", gettext_noop("Workplace lighting")),
        Subject("workplace-noise", gettext_noop("Workplace noise")),
        Subject("workplace-chemical-agents", gettext_noop("Chemical agents at work")),
        Subject("drinking-water", gettext_noop("Drinking water")),
        Subject("surface-water", gettext_noop("Surface water")),
        Subject("food", gettext_noop("Food")),
        Subject("other", gettext_noop("Other subjects")),
    )
}


def subject_choices() -> list[tuple[str, str]]:
    return [(subject.code, subject.name) for subject in SUBJECTS.values()]
