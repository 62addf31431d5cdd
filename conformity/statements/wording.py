"""A laboratory's own sentences and terms, which take the place of the shipped ones in one language."""

import re
from collections.abc import Mapping

from conformity.language import LANGUAGES, get_language, gettext
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.statements.sentences import SENTENCES

# {"sr-latn": {"sentences": {"pass": "..."}, "terms": {"mern*": "mjern*"}}}
Wording = Mapping[str, Mapping[str, Mapping[str, str]]]

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_TERM = re.compile(r"\w[\w '’-]*\*?")


def default_sentence(name: str) -> str:
    return gettext(SENTENCES[name])


def placeholders(name: str) -> tuple[str, ...]:
    """The items that a rewording of this sentence must keep."""
    return tuple(_PLACEHOLDER.findall(SENTENCES[name]))


def sentence(name: str, wording: Wording | None, /, **items: str) -> str:
    """The items are put in last and in one pass, so that a name or an address is never reworded."""
    template = _own(wording, "sentences").get(name) or default_sentence(name)
    pieces = _PLACEHOLDER.split(template)
    return "".join(items[piece] if index % 2 else reword(piece, wording) for index, piece in enumerate(pieces))


def reword(text: str, wording: Wording | None) -> str:
    """Replace whole words, or their beginnings where the term ends in `*`, keeping a capital letter."""
    terms = sorted(_own(wording, "terms").items(), key=lambda term: -len(term[0]))
    if not terms:
        return text
    patterns = (
        f"({re.escape(old[:-1])})" if old.endswith("*") else rf"({re.escape(old)})(?!\w)" for old, _new in terms
    )

    def replace(match: re.Match[str]) -> str:
        new = terms[(match.lastindex or 1) - 1][1].removesuffix("*")
        return new[0].upper() + new[1:] if match[0][0].isupper() else new

    return re.sub(rf"(?<!\w)(?:{'|'.join(patterns)})", replace, text, flags=re.IGNORECASE)


def check_wording(wording: object) -> None:
    """Refuse a wording that would leave a required item out of a statement, with a reason for each fault."""
    if not _is_well_formed(wording):
        raise Refusal(
            _("A wording holds `sentences` and `terms`, as texts, under a language: %(languages)s.")
            % {"languages": ", ".join(LANGUAGES)}
        )
    assert isinstance(wording, Mapping)
    faults = []
    for language, own in wording.items():
        found = [fault for name, text in own.get("sentences", {}).items() for fault in _sentence_faults(name, text)]
        for old, new in own.get("terms", {}).items():
            if not (_TERM.fullmatch(old) and _TERM.fullmatch(new) and old.endswith("*") == new.endswith("*")):
                message = _(
                    "“%(old)s” cannot become “%(new)s”. Give words on both sides, and end both or neither in *."
                )
                found.append(message % {"old": old, "new": new})
        faults += [f"{LANGUAGES[language]}: {fault}" for fault in found]
    if faults:
        raise Refusal(*faults)


def _own(wording: Wording | None, section: str) -> Mapping[str, str]:
    return wording.get(get_language(), {}).get(section, {}) if wording else {}


def _is_well_formed(wording: object) -> bool:
    return isinstance(wording, Mapping) and all(
        language in LANGUAGES
        and isinstance(own, Mapping)
        and own.keys() <= {"sentences", "terms"}
        and all(isinstance(texts, Mapping) for texts in own.values())
        and all(isinstance(text, str) for texts in own.values() for pair in texts.items() for text in pair)
        for language, own in wording.items()
    )


def _sentence_faults(name: str, text: str) -> list[str]:
    if name not in SENTENCES:
        return [_("There is no sentence “%(name)s”. Check its name.") % {"name": name}]
    if not any(map(str.isalpha, _PLACEHOLDER.sub("", text))):
        return [_("The sentence “%(name)s” has no words. Write it out, or keep the shipped one.") % {"name": name}]
    used, required = _PLACEHOLDER.findall(text), placeholders(name)
    missing = _("The sentence “%(name)s” must contain %(item)s. Put it back.")
    unknown = _("The sentence “%(name)s” has no item %(item)s. Remove it.")
    return [missing % {"name": name, "item": f"{{{item}}}"} for item in required if item not in used] + [
        unknown % {"name": name, "item": f"{{{item}}}"} for item in used if item not in required
    ]
