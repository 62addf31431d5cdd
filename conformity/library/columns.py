"""The columns of a limit, in the order of an export. Files, the form, the model, pages and the API follow them."""

from decimal import Decimal

from conformity.engine import Binding, CensoredMembers, Kind, check_oxygen
from conformity.language import gettext
from conformity.language import gettext_noop as _
from conformity.library import cells
from conformity.refusal import Refusal

MAIN, WHEN, SUMS, OTHER = "", _("When it applies"), _("Sums and classes"), _("What else the act says")

KINDS: dict[str, str] = {
    Kind.QUANTITY: _("measured quantity"),
    Kind.COUNT: _("count of organisms"),
    Kind.QUALITATIVE: _("answer in words"),
}
BINDINGS: dict[str, str] = {
    Binding.LIMIT: _("binding limit"),
    Binding.INDICATOR: _("indicator value"),
    Binding.ACTION: _("action value"),
}
CENSORED_MEMBERS: dict[str, str] = {
    CensoredMembers.ZERO: _("as zero"),
    CensoredMembers.HALF: _("as half the reporting limit"),
    CensoredMembers.BOUND: _("as the reporting limit"),
}


def _cap(number: Decimal) -> Decimal:
    if number <= 0:
        raise Refusal(gettext("A cap on the uncertainty must be above zero. Leave it empty if there is none."))
    return number


_COLUMNS = (
    cells.Column("parameter", _("parameter"), MAIN, headers={"sr": "parametar", "pl": "parametr"}),
    cells.Column("name", _("name in the act"), OTHER, headers={"sr": "naziv", "pl": "nazwa"}),
    cells.CasNumber("cas", _("CAS number"), None),
    cells.Choice("kind", _("kind"), None, labels=KINDS),
    cells.Bound(
        "lower",
        _("lower limit"),
        MAIN,
        _("Write >6.5 if 6.5 itself is not allowed."),
        {"en": "lower limit, min, minimum", "sr": "donja granica", "pl": "dolna granica, granica dolna"},
    ),
    cells.Bound(
        "upper",
        _("upper limit"),
        MAIN,
        _("As the act writes it. Write <10 if 10 itself is not allowed."),
        {"en": "upper limit, max, maximum", "sr": "gornja granica, GVE, MDK", "pl": "górna granica, granica górna"},
    ),
    cells.Phrase(
        "text",
        _("required answer"),
        MAIN,
        _("In place of a number, such as “absent”. The portion tested is the unit: /25 g."),
    ),
    cells.Column(
        "unit",
        _("unit"),
        MAIN,
        headers={"en": "units", "sr": "jedinica, jedinica mere, jedinica mjere", "pl": "jednostka"},
    ),
    cells.Phrase(
        "condition",
        _("condition"),
        WHEN,
        _("Only if the limit holds in one case, such as bottled water or at night."),
        {"sr": "uslov", "pl": "warunek"},
    ),
    cells.Phrases(
        "condition_parts",
        _("parts of the condition"),
        WHEN,
        _("If the condition has several parts, part them with semicolons: zone 3; night."),
    ),
    cells.Phrase(
        "tier", _("tier"), WHEN, _("Names one of several values that apply together, such as an upper action value.")
    ),
    cells.Day("valid_from", _("valid from"), WHEN, headers={"sr": "važi od", "pl": "obowiązuje od"}),
    cells.Day("valid_to", _("valid to"), WHEN, headers={"sr": "važi do", "pl": "obowiązuje do"}),
    cells.Members(
        "sum_of",
        _("sum of"),
        SUMS,
        _("Such as `chloroform + bromoform`, or with weights `nitrate/50 [mg/l] + nitrite/3 [mg/l]`."),
    ),
    cells.ParameterClass("sum_of_class", _("sum of the class"), SUMS),
    cells.ParameterClass("each_of_class", _("each member of the class"), SUMS),
    cells.Choice(
        "censored_members",
        _("members below the reporting limit count"),
        SUMS,
        labels=CENSORED_MEMBERS,
        only_for_sums=True,
    ),
    cells.Number(
        "reference_oxygen",
        _("reference oxygen, per cent"),
        MAIN,
        headers={"sr": "referentni kiseonik", "pl": "tlen odniesienia"},
        check=check_oxygen,
        is_per_cent=True,
    ),
    cells.Count("allowed_exceedances", _("exceedances allowed a year"), OTHER),
    cells.Number("max_uncertainty_percent", _("cap on U, per cent of the limit"), OTHER, check=_cap, is_per_cent=True),
    cells.Number("max_uncertainty", _("cap on U, in the limit's unit"), OTHER, check=_cap),
    cells.Choice("binding", _("legal force"), MAIN, labels=BINDINGS),
    cells.Column("reference", _("place in the act"), OTHER),
    cells.Column("remark", _("remark"), OTHER, headers={"en": "remarks", "sr": "napomena", "pl": "uwagi"}),
)
COLUMNS = {column.name: column for column in _COLUMNS}
