"""Turns a frame's text into records. Each distinct cell is parsed once, since files repeat themselves."""

import datetime
import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from itertools import accumulate, compress
from typing import Any, TypeVar

from conformity import engine
from conformity.assessment.fields import DECLARED, FIELDS, Field
from conformity.assessment.findings import Problem, Record, TableContents
from conformity.assessment.frame import Frame
from conformity.assessment.headers import fold
from conformity.assessment.headings import is_logarithmic, uncertainty_heading, unit_in
from conformity.engine import DecimalMark, Limit, Measurement, Uncertainty, Value
from conformity.engine.numbers import EXACT
from conformity.engine.words import is_placeholder
from conformity.language import gettext as _
from conformity.refusal import Refusal
from conformity.tables import Question, dates

T = TypeVar("T")
_CORRECTED = ("corrected", "alreadycorrected", "korigovan", "sveden", "skorygowan", "przeliczon")
_CHANGES_THE_NUMBER = re.compile(r"(as|kao|jako) |[x×*]? ?10[0^⁻²³⁴-⁹]", re.IGNORECASE)
_KINDS = ("expanded", "standard", "expanded %", "standard %")


class CellReader:
    def __init__(
        self, frame: Frame, contents: TableContents, decimal: DecimalMark | None, answers: tuple[str, ...]
    ) -> None:
        self.frame, self.contents, self.profile, self.decimal = frame, contents, contents.profile, decimal
        self.answers = answers
        self.parameters = {fold(each.parameter) for each in contents.mapping if each.parameter}
        self.unreadable: dict[int, set[str]] = {}

    def records(self, overflowing: set[int]) -> list[Record]:
        frame = self.frame
        self._check_rows(overflowing)
        units = self._units()
        texts = self._texts()
        values = self._values(texts)
        uncertainties = self._uncertainties(values, units)
        limits = self._limits(units)
        rules = self._parsed(
            "rule", lambda text: None if is_placeholder(text) else engine.parse_rule(text), default=None
        )
        conditions: list[tuple[str, ...]] = self._parsed("condition", _conditions, default=())
        days, times = self._moments()
        self._check_shared_limits(limits)
        corrected = self._parsed("oxygen", _says_corrected, default=False)
        details = {each.name: self._detail(each, units) for each in DECLARED if each.parse and each.name in frame.cells}
        for index in self.unreadable:
            values[index], uncertainties[index] = engine.unreadable(texts[index]), None
        taught = {engine.name_key(name): meant for name, meant in self.profile.names.items()}
        samples, names, columns = frame["sample"], frame["parameter"], frame.headers_of("result")
        points, methods, records = frame["sampling_point"], frame["method"], []
        for at, name in enumerate(names):
            measurement = Measurement(
                taught.get(engine.name_key(name), name),
                values[at],
                units[at],
                uncertainties[at],
                ref=at,
                limit=limits[at],
                rule=rules[at],
                conditions=conditions[at],
                date=days[at],
                oxygen_corrected=corrected[at],
                **{field: column[at] for field, column in details.items()},
            )
            place = samples[at], frame.rows[at], columns[at]
            records.append(Record(*place, name, texts[at], measurement, times[at], points[at], methods[at]))
        return records

    def _refuse(self, index: int, name: str, message: str) -> None:
        # A cell that is checked alone and again with its neighbours is reported once.
        if message in self.unreadable.setdefault(index, set()):
            return
        self.unreadable[index].add(message)
        header = self.frame.headers[name][index] if name in self.frame.headers else ""
        self.contents.problems.append(Problem(self.frame.rows[index], header or _(FIELDS[name]), message))

    def _parsed(self, name: str, parse: Callable[..., T], *others: list[str], default: T) -> list[T]:
        """``parse`` of each cell of a field, and of the cells of ``others`` beside it."""
        if name not in self.frame.cells:
            return [default] * len(self.frame.rows)
        return self._each(name, parse, self.frame.cells[name], *others, default=default)

    def _each(self, name: str, parse: Callable[..., T], *columns: list[str], default: T) -> list[T]:
        """``default`` stands for what is refused."""
        parsed: dict[tuple[str, ...], T] = {}
        found = []
        for index, cells in enumerate(zip(*columns, strict=True)):
            try:
                if cells not in parsed:
                    parsed[cells] = parse(*cells)
            except Question:
                raise
            except Refusal as refusal:
                self._refuse(index, name, str(refusal))
            found.append(parsed.get(cells, default))
        return found

    def _check_rows(self, overflowing: set[int]) -> None:
        for index, row in enumerate(self.frame.rows if overflowing else ()):
            if row in overflowing:
                message = _("The row has more cells than the header. Put decimal commas in quotation marks.")
                self._refuse(index, "result", message)
        for name in ("sample", "parameter"):
            if "" in self.frame.cells.get(name, ()):
                self._parsed(name, _required, default=None)
        if "" in self.frame.cells.get("sample", ()):
            # Such a row most likely continues the sample above it, which must not pass without it.
            self.frame.cells["sample"] = list(accumulate(self.frame["sample"], _own_or_above))

    def _units(self) -> list[str]:
        if not self.frame.units:
            return self._parsed("unit", lambda text: "" if text in {"-", "–", "—", "/"} else text, default="")
        return self._each("unit", _unit, self.frame["unit"], self.frame.units, default="")

    def _texts(self) -> list[str]:
        if "qualifier" not in self.frame.cells:
            return self.frame["result"]
        return [
            qualified or text
            for qualified, text in zip(
                self._parsed("qualifier", _qualified, self.frame["result"], default=""),
                self.frame["result"],
                strict=True,
            )
        ]

    def _values(self, texts: list[str]) -> list[Value]:
        decimal, answers, meaning = self.decimal, self.answers, self.profile.nd

        def parse(text: str) -> Value:
            if not meaning and "/" in text and engine.words.fold(text) in engine.words.UNCLEAR:
                raise Question(
                    _("Does “%(text)s” mean not detected, or no data?") % {"text": text},
                    "nd",
                    {"not-detected": _("not detected"), "no-result": _("no data")},
                )
            return engine.parse_value(text, decimal=decimal, nd=meaning or None, answers=answers)

        return self._each("result", parse, texts, default=engine.EMPTY)

    def _uncertainties(self, values: list[Value], units: list[str]) -> list[Uncertainty | None]:
        frame = self.frame
        texts = list(frame["uncertainty"])
        for index, value in enumerate(values):
            if value.uncertainty is not None:
                if not is_placeholder(texts[index]):
                    self._refuse(index, "uncertainty", _("The result has its own ± too. Keep one of the two."))
                texts[index] = value.uncertainty.text.replace(".", "," if self.decimal == "comma" else ".")
        self._parsed("k", lambda text: engine.parse_uncertainty("1", k=text, decimal=self.decimal), default=None)
        self._parsed("dof", lambda text: engine.parse_uncertainty("1", dof=text, decimal=self.decimal), default=None)
        beside = (frame["k"], frame["dof"], frame["uncertainty_kind"], frame.headers_of("uncertainty"), units)
        return self._each("uncertainty", self._uncertainty, texts, *beside, default=None)

    def _uncertainty(self, text: str, k: str, dof: str, kind: str, header: str, unit: str) -> Uncertainty | None:
        if is_placeholder(text):
            return None
        heading = uncertainty_heading(header)
        if kind and kind.lower() not in _KINDS:
            raise Refusal(
                _("The kind of uncertainty “%(kind)s” is not known. Give its meaning in a profile.") % {"kind": kind}
            )
        form = "%" if kind.endswith("%") else heading.unit
        may_be_fraction = heading.says_relative and not (heading.says_per_cent or "%" in kind + text)
        if form == "log10" and is_logarithmic(unit):
            form = ""  # the result is a logarithm itself
        if form in {"%", "log10"}:
            text = text if text.endswith(form) else text + form
        elif not text.endswith("%"):
            self._check_unit(form, unit)
        kind = kind.lower().removesuffix(" %") or self.profile.uncertainty_is or heading.kind
        if kind == "doubtful" and not k:
            raise Question(
                _("Does the column %(header)s hold expanded or standard uncertainties?") % {"header": header},
                "uncertainty_is",
                {"expanded": _("expanded, k = 2"), "standard": _("standard, to be multiplied by 2")},
            )
        k = k or heading.k.replace(*(".," if self.decimal == "comma" else ",."))
        uncertainty = engine.parse_uncertainty(text, k, dof, decimal=self.decimal)
        if uncertainty is not None and may_be_fraction and 0 < uncertainty.amount < 1:
            raise Refusal(_("A relative uncertainty below 1 may be a fraction. Write it in per cent, with the sign."))
        if uncertainty is None or kind != "standard":
            return uncertainty
        # Guard bands are multiples of the expanded uncertainty (ILAC-G8, 4.2), so a standard one is expanded first.
        factor = Decimal(2) if uncertainty.k == 1 else uncertainty.k
        return replace(uncertainty, amount=EXACT.multiply(uncertainty.amount, factor), k=factor)

    def _limits(self, units: list[str]) -> list[Limit | None]:
        frame = self.frame
        sides = [name for name in ("upper", "lower") if name in frame.cells]
        if not sides:
            return [None] * len(units)

        def parse(lower: str, upper: str, own_unit: str, unit: str, *headers: str) -> Limit | None:
            stated = {note for note in map(unit_in, headers) if self._is_unit(note)}
            if len(stated) > 1:
                raise Refusal(_("The lower and upper limits are in different units. Give both in one."))
            return engine.parse_limit(lower, upper, own_unit or min(stated, default=unit), decimal=self.decimal)

        self._parsed("lower", lambda text: engine.parse_bound(text, upper=False, decimal=self.decimal), default=None)
        headers = map(frame.headers_of, sides)
        return self._each(
            sides[0], parse, frame["lower"], frame["upper"], frame["limit_unit"], units, *headers, default=None
        )

    def _check_shared_limits(self, limits: list[Limit | None]) -> None:
        """A limit that is written once for several replicates would leave the others unjudged."""
        if all(limits) or not any(limits):
            return
        frame = self.frame
        series = list(zip(frame["sample"], frame["parameter"], frame["condition"], strict=True))
        limited = set(compress(series, limits))
        side = "upper" if "upper" in frame.cells else "lower"
        for index, (each, lower, upper) in enumerate(zip(series, frame["lower"], frame["upper"], strict=True)):
            if not lower and not upper and each in limited:
                self._refuse(index, side, _("Another replicate of this result has a limit. Give it in every row."))

    def _moments(self) -> tuple[list[datetime.date | None], list[datetime.time | None]]:
        order = self.profile.date_order or dates.date_order(dict.fromkeys(self.frame.cells.get("date", ())))
        unknown: tuple[datetime.date | None, datetime.time | None] = None, None
        moments = self._parsed("date", lambda text: dates.parse_moment(text, order), default=unknown)
        times = zip(self._parsed("time", dates.parse_time, default=None), moments, strict=True)
        days = [day for day, _time in moments]
        if not all(days) and any(days):
            days = _shared_days(self.frame["sample"], days)
        return days, [time or moment[1] for time, moment in times]

    def _detail(self, field: Field, units: list[str]) -> list[Any]:
        def parse(text: str, header: str, unit: str) -> Decimal | None:
            if is_placeholder(text) or (field.name.endswith("oxygen") and _says_corrected(text)):
                return None
            if field.in_unit_of_result:
                self._check_unit(unit_in(header), unit)
            return field.parse(text, self.decimal) if field.parse else None

        return self._parsed(field.name, parse, self.frame.headers_of(field.name), units, default=None)

    def _is_unit(self, note: str) -> bool:
        """The brackets of ``U (Pb)`` hold a parameter, though a Pb is also a unit of area."""
        return bool(note) and fold(note) not in self.parameters and engine.is_known_unit(note)

    def _check_unit(self, note: str, unit: str) -> None:
        if note != unit and self._is_unit(note):
            _check_same_unit(note, unit)


def _says_corrected(text: str) -> bool:
    if not fold(text).startswith(_CORRECTED):
        return False
    if any(map(str.isdigit, text.upper().replace("O2", "").replace("O₂", ""))):
        raise Refusal(_("Write only `corrected` here, and the content in a column for the reference oxygen."))
    return True


def _required(text: str) -> None:
    if not text:
        raise Refusal(_("The cell is empty. Fill it in."))


def _own_or_above(above: str, own: str) -> str:
    return own or above


def _shared_days(samples: list[str], days: list[datetime.date | None]) -> list[datetime.date | None]:
    """A sample's date is often written in its first row only."""
    known: dict[str, datetime.date | None] = {}
    for sample, day in set(zip(samples, days, strict=True)):
        if sample and day:
            known[sample] = None if sample in known else day
    return [day or known.get(sample) for sample, day in zip(samples, days, strict=True)]


def _conditions(text: str) -> tuple[str, ...]:
    return () if is_placeholder(text) else tuple(filter(None, map(str.strip, text.split(";"))))


def _unit(own: str, in_header: str) -> str:
    if is_placeholder(own):
        return "" if is_placeholder(in_header) else in_header
    _check_same_unit(in_header, own)
    return own


def _check_same_unit(in_header: str, unit: str) -> None:
    if is_placeholder(in_header) or in_header == unit:
        return
    if not engine.is_known_unit(in_header) and not _CHANGES_THE_NUMBER.match(in_header):
        return
    conversion = engine.unit_conversion(in_header, unit)
    if conversion is None or conversion.factor != 1:
        raise Refusal(
            _("The header says %(stated)s, but the result is in “%(unit)s”. Give both in one unit.")
            % {"stated": in_header, "unit": unit}
        )


def _qualified(qualifier: str, text: str) -> str:
    if qualifier in {"", "=", "-"} or text.startswith(qualifier):
        return text
    if qualifier in {"<", ">", "≤", "≥", "<=", ">="}:
        # A lone < says that nothing was found above the reporting limit.
        return qualifier + text if text else {"<": "ND"}.get(qualifier, qualifier)
    raise Refusal(_("“%(text)s” is not < or >. Give its meaning in a profile.") % {"text": qualifier[:60]})
