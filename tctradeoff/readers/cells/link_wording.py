"""Links as people word them, such as `after Steps 2 to 4 (the survey)`, brought to a plain list of ids."""

import re
from collections.abc import Callable, Collection

from tctradeoff.readers.cells.numbers import is_blank
from tctradeoff.readers.vocabulary import (
    ABOVE,
    ALL,
    AND,
    AROUND_A_LINK,
    LINK_CODES,
    MILESTONES,
    NO_LINK,
    OVERLAPS,
    UP_TO,
    folded,
    in_english,
)

_LONGEST = 2000  # characters; a longer cell is a program's list
_LONGEST_SPAN = 200
_LETTERS = re.compile(r"[^\W\d_]+")
_REMARK = re.compile(r"(?<=\S) ?\(([^()]{3,200})\)")
_WORD_AND_REMARK = re.compile(r"[^\W\d_]{4,}(?: ?\([^()]*\)| [-–—] \D*)")
_SPELT_SPAN = re.compile(r"(?<=\w) ([^\W\d_]{1,8}) (?=\w)")
_PIECES = re.compile(r"([,;&/|]|\s+)")
_KIND_FIRST = re.compile(r"(?<![^\s,;])(FS|SS|FF|SF)(?:: ?([\w.]+)|\(([\w.]+)\))")
_UNSIGNED_LAG = re.compile(r"(?<=[\d ])(FS|SS|FF|SF)( ?)(\d+)(?![\w.]*[A-Z])")
_EACH_IN_BRACKETS = re.compile(r"(?:[(\[][\w.-]+[)\]][,; ]*)+")
_NUMBERED = re.compile(r"(.*?)(\d{1,9})")
_SPAN = re.compile(r"(.{1,40}?)(?:[-–]|\.\.)(\d{1,9})")


def says_none(cell: str) -> bool:
    """`No predecessors`, `None (start)` or `None - runs alongside`."""
    first, *rest = [folded(word).strip("().") for word in re.split(r"[\s,;&/|]+", cell[:_LONGEST].strip())]
    if first.isdecimal() or not (first in NO_LINK - MILESTONES or is_blank(first)):
        return False
    is_remark = _WORD_AND_REMARK.fullmatch(cell[:_LONGEST]) is not None
    return is_remark or all(word in NO_LINK or in_english(word) == "predecessor" for word in rest)


def says_all_above(cell: str) -> bool:
    if len(cell) > 40 or re.search(r"\d", cell):
        return False
    first, *rest = list(map(folded, _LETTERS.findall(cell))) or [""]
    return first in ALL and all(word in ABOVE or in_english(word) == "activity" for word in rest)


class Rewording:
    """`find` gives the id that a text names. `header` stands over the ids, and may be put before one: `Week 3`."""

    def __init__(self, find: Callable[[str], str | None], ids: Collection[str], header: str) -> None:
        self._find, self._ids = find, ids
        own = {folded(word).removesuffix("s") for word in _LETTERS.findall(header[:100])}
        self._captions = own | {"step", "item"}
        self.remarks: dict[str, None] = {}  # that were passed over

    def plain(self, cell: str) -> str:
        if len(cell) > _LONGEST:
            return cell
        cell = _KIND_FIRST.sub(lambda found: f"{found[2] or found[3]}:{found[1]}", cell)
        if _EACH_IN_BRACKETS.fullmatch(cell):
            cell = re.sub(r"[()\[\]]", " ", cell)
        cell = _UNSIGNED_LAG.sub(self._with_sign, cell)
        cell = _SPELT_SPAN.sub(self._with_dots, _REMARK.sub(self._without_remark, cell))
        kept, stem, goes_on = list[str](), "", False  # whether a bare number would go on with a list
        for piece in _PIECES.split(cell):
            if not piece.strip():
                kept.append(piece)
            elif self._is_caption(piece):
                stem, goes_on = f"{piece.removesuffix('s')} ", True
            elif self._find(piece) or folded(piece) not in AROUND_A_LINK:
                ids = self._ids_in(piece, stem if goes_on else "")
                kept.append(",".join(ids) or piece)
                stem = numbered[1] if ids and (numbered := _NUMBERED.fullmatch(ids[-1])) else stem
                goes_on = not ids and (piece in ",;&/|" or folded(piece) in AND)
        return " ".join("".join(kept).split())

    def _is_caption(self, word: str) -> bool:
        is_one = folded(word).removesuffix("s") in self._captions or in_english(word) == "activity"
        return is_one and len(word) > 2 and not self._find(word)

    def _without_remark(self, found: re.Match[str]) -> str:
        """One that has a figure, names a task or speaks of overlap may change the link."""
        words = _LETTERS.findall(found[1])
        is_telling = any(word in self._ids or word.upper() in LINK_CODES or folded(word) in OVERLAPS for word in words)
        if is_telling or not words or re.search(r"\d", found[1]) or self._find(found[1]):
            return found[0]
        self.remarks[found[1]] = None
        return ""

    def _with_sign(self, found: re.Match[str]) -> str:
        could_be_task = self._find(found[0]) or (found[2] and self._find(found[3]))
        return found[0] if could_be_task else f"{found[1]}+{found[3]}"

    def _with_dots(self, found: re.Match[str]) -> str:
        return ".." if folded(found[1]) in UP_TO and not self._find(found[1]) else found[0]

    def _ids_in(self, piece: str, stem: str) -> list[str]:
        """For the `02` of `T01/02`, the `1-3` of `Phases 1-3`, and an id inside quotes or before a full stop."""
        bare = piece.strip("\"'").rstrip(".*").removeprefix("#")
        if id := self._named(piece, stem) or self._named(bare, stem):
            return [id]
        if re.fullmatch(r"[A-Z](\.[A-Z])+", bare) and all(letter in self._ids for letter in bare.split(".")):
            return bare.split(".")
        span = _SPAN.fullmatch(bare)
        first = _NUMBERED.fullmatch(self._named(span[1], stem) or "") if span else None
        if not span or not first or not (stem or first[1]):  # a bare `2-5` may be two tasks
            return []
        counts = range(int(first[2]), int(span[2]) + 1)
        ids = [self._find(f"{first[1]}{count}") or "" for count in counts] if len(counts) <= _LONGEST_SPAN else []
        return ids if all(ids) else []

    def _named(self, text: str, stem: str) -> str | None:
        return (self._find(stem + text) if stem and text[:1].isdecimal() else None) or self._find(text)
