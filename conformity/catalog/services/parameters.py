from collections.abc import Iterable

from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from conformity import engine
from conformity.accounts.models import User
from conformity.accounts.permissions import Can, require
from conformity.catalog import actions, selectors
from conformity.catalog.models import Panel, Parameter
from conformity.catalog.models.parameters import NAME_FIELDS
from conformity.engine.words import fold
from conformity.library.parameters import check_cas_number
from conformity.pages.validation import label_of, validate
from conformity.refusal import Refusal, at
from conformity.trail import steps


def save_parameter(parameter: Parameter, *, by: User) -> Parameter:
    require(by, Can.KEEP_CATALOG)
    if not parameter.names:
        raise Refusal(_("Give the parameter a name in at least one language."))
    if parameter.cas:
        check_cas_number(parameter.cas)
    if parameter.factor:
        with at(label_of(parameter, "factor")):
            parameter.factor = _read_factor(parameter.factor)
    if parameter.pk and parameter.converts_to_id == parameter.pk:
        raise Refusal(_("A parameter cannot be converted to itself. Choose another, or none."))
    with steps.step(actions.PARAMETER_SAVED, by=by):
        validate(parameter)
        _check_names(parameter)
        parameter.save()
    return parameter


def _read_factor(text: str) -> str:
    numbers = [engine.parse_number(part) for part in text.split("/", 1)]
    if min(numbers) <= 0:
        raise Refusal(_("This must be above zero."))
    return "/".join(map(engine.plain, numbers))


def _check_names(parameter: Parameter) -> None:
    """A name taken from another parameter would leave that one's results without their limit."""
    catalog = selectors.engine_catalog()
    before = catalog.get(parameter.slug)
    for spelling in parameter.to_engine(None).spellings:
        if spelling == parameter.cas or (before and spelling in before.spellings):
            continue
        for other in catalog.candidates(spelling):
            differs_by_case = spelling == parameter.symbol and spelling not in other.spellings
            if other.slug != parameter.slug and not differs_by_case:
                raise Refusal(
                    _("“%(name)s” already stands for %(other)s. Use that parameter, or choose another name.")
                    % {"name": spelling, "other": other.name(get_language())}
                )


def find_parameter(name: object, catalog: engine.Catalog) -> str:
    """The slug of a stored parameter, or of the one that a name means."""
    if isinstance(name, Parameter):
        return name.slug
    found = catalog.candidates(str(name))
    if not found:
        raise Refusal(_("The catalog has no parameter “%(name)s”. Check the spelling, or add it.") % {"name": name})
    if len(found) > 1:
        raise Refusal(
            _("“%(name)s” can mean several parameters. Write one of: %(slugs)s.")
            % {"name": name, "slugs": ", ".join(each.slug for each in found)}
        )
    return found[0].slug


def parameter_ids() -> dict[str, int]:
    return dict(Parameter.objects.values_list("slug", "pk"))


def add_named(name: str, kind: str) -> Parameter:
    """A parameter of which only a name is known."""
    stem = slugify(fold(name))[:90] or "parameter"
    taken = set(Parameter.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    slug = next(each for each in (stem, *(f"{stem}-{n}" for n in range(2, len(taken) + 3))) if each not in taken)
    parameter = Parameter(slug=slug, kind=kind, **{NAME_FIELDS.get(get_language(), "name_en"): name})
    with at(name[:60]):
        validate(parameter)
    parameter.save()
    return parameter


def save_panel(panel: Panel, parameters: Iterable[Parameter | str], *, by: User) -> Panel:
    require(by, Can.KEEP_CATALOG)
    catalog = selectors.engine_catalog()
    slugs = [find_parameter(each, catalog) for each in parameters]
    if not slugs:
        raise Refusal(_("Choose at least one parameter."))
    with steps.step(actions.PANEL_SAVED, by=by):
        validate(panel)
        panel.save()
        panel.parameters.set(Parameter.objects.filter(slug__in=slugs))
    return panel
