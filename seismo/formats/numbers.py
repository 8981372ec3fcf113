"""Numbers as people write them: decimal commas, grouped thousands, full-width digits, Fortran exponents."""

import re
import unicodedata
from collections.abc import Iterable

from seismo.formats.source import Ambiguous, Source

_NUMBER = re.compile(r"[+-]?(?:\d[\d.,]*|[.,]\d+)(?:[ed][+-]?\d+)?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+") for mark in ".,"}
_SPACED = re.compile(r"[+-]?\d{1,3}(?:[ '’_]\d{3})+(?:[.,]\d*)?")
_SPECIAL = {"nan": "nan", "inf": "inf", "+inf": "inf", "-inf": "-inf", "infinity": "inf", "∞": "inf"}
_OTHER = {".": ",", ",": "."}


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    cell = cell.strip().lower().removeprefix("'")
    return re.sub("[ '’_]", "", cell) if _SPACED.fullmatch(cell) else cell


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    cell = _tidy(cell)
    return cell in _SPECIAL or _NUMBER.fullmatch(cell) is not None


def decimal_mark(source: Source, cells: Iterable[tuple[int, str]], separator: str) -> str:
    """The decimal mark that the cells, given with their lines, show. Asks where 1,234 could be either."""
    if source.hints.decimal:
        if source.hints.decimal not in _OTHER:
            raise Ambiguous(f"{source.hints.decimal!r} is not a decimal mark.", "decimal", ".,")
        return source.hints.decimal
    doubtful: dict[str, tuple[int, str]] = {}
    for line, raw in cells:
        cell = _tidy(raw)
        mark = max(".,", key=cell.rfind)
        if mark in cell and _NUMBER.fullmatch(cell):
            if not _GROUPED[mark].fullmatch(cell):
                return mark
            if cell.count(mark) > 1:
                return _OTHER[mark]
            doubtful.setdefault(mark, (line, raw))
    if "," not in doubtful:
        return "."
    if separator == ";" and "." not in doubtful:
        return ","  # the decimal comma is why a spreadsheet chose semicolons
    line, cell = doubtful[","]
    raise Ambiguous(f"{source.name}, line {line}: is the comma in {cell.strip()} a decimal mark?", "decimal", ",.")


def parse(cell: str, decimal: str) -> float | None:
    """The value of a cell, or None if it is not a number with this decimal mark."""
    cell = _tidy(cell)
    if cell in _SPECIAL:
        return float(_SPECIAL[cell])
    if not _NUMBER.fullmatch(cell):
        return None
    whole, mark, rest = cell.partition(decimal)
    if _GROUPED[_OTHER[decimal]].fullmatch(whole):
        whole = whole.replace(_OTHER[decimal], "")
    if _OTHER[decimal] in whole + rest or decimal in rest:
        return None
    return float((whole + mark.replace(",", ".") + rest).replace("d", "e"))


def numbers_on(source: Source, line: int, least: int, most: int) -> list[float]:
    """The blank-separated numbers on one line (from 1) of a file that a program wrote."""
    text = source.lines[line - 1]
    values = [parse(cell, ".") for cell in text.partition("#")[0].split()]
    if None in values or not least <= len(values) <= most:
        count = least if least == most else f"{least} to {most}"
        raise source.fault(f"expected {count} numbers; got {text.strip()!r:.60}.", line)
    return [value for value in values if value is not None]
