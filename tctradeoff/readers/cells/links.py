"""Predecessor and successor cells: `A, B`, `BD`, `Strip out`, `5SS+2 days`."""

import contextlib
import difflib
import itertools
import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from tctradeoff.errors import InputError, excerpt
from tctradeoff.readers.cells.link_wording import Rewording, says_none
from tctradeoff.readers.cells.numbers import is_blank, one_word_unit
from tctradeoff.readers.vocabulary import LINK_CODES, LINK_ENDS, NO_LINK, folded, in_english, narrow, words_in

_TOKEN = re.compile(r"[^\s,;&/|・]+")
_LAG = r"(?P<lag>\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)\s*(?P<unit>[eft]?%|[^\W\d_]*)\.?\??"
_KIND = f"(?P<kind>{'|'.join(LINK_CODES)})"
_WITH_KIND = re.compile(rf"[\s:(\[]*{_KIND}(?:[\s:,]*(?P<sign>[-+])\s*{_LAG})?[)\]]?$", re.IGNORECASE)
_UNSIGNED = re.compile(rf"[:(]\s*{_KIND}(?:\s+|:|(?=[^)]*\))\s*,\s*)(?P<sign>){_LAG}\)?$", re.IGNORECASE)
_LAG_ONLY = re.compile(rf"\s*(?P<kind>)(?P<sign>[-+])\s*{_LAG}$", re.IGNORECASE)
_GANTT_PROJECT = re.compile(rf"-{_KIND}(?:[=>]P(?P<sign>-?)(?P<lag>\d+)(?P<unit>D))?$")
_WITH_NAME = re.compile(r"([^()]+)\(([^()]+)\)")
_LEADING_CODE = re.compile(r"([A-Z]{1,2}|[A-Za-z]{1,4}[-_.]?\d[\d.]*?|\d+(?:\.\d+)+|\d+(?=[.:)]| [-–—] ))[.:)]?\s")
_CAPTION = re.compile(
    r"([^\W\d_]{1,20} \d[\d.]{0,9}[a-z]?)(?::| [-–—] | \()|\[?([A-Z][A-Z_-]{0,12}[-_.]?\d(?:[\w.-]{0,9}\w)?)[.:)\]]?\s"
)
_KIND_CELL = re.compile(rf"(?:PR_)?{_KIND}(?:\s*(?P<sign>[-+]?)\s*{_LAG})?", re.IGNORECASE)
_QUOTED = re.compile(r"""(['"])([^'"]*)\1""")
_ENGLISH_CODES = frozenset(LINK_CODES.values())
_MOST_WORDS = 24
_SPARE_LINKS = 500
_LONGEST_SUFFIX = 60  # a type and a lag


class Reference(NamedTuple):
    id: str
    kind: str = ""
    lag: str = ""
    unit: str = ""


class LinkReader:
    """An id wins over a name, and an exact match over a loose one."""

    def __init__(self, ids: Sequence[str], names: Sequence[str], decimal_comma: bool, header: str = "") -> None:
        self._listed, self._names = ids, names
        self._ids, self._decimal_comma = set(ids) - {""}, decimal_comma
        self._header = header
        self.remarks: dict[str, None] = {}  # that were passed over
        self._read: dict[str, Reference | None] = {}

    @cached_property
    def _loose(self) -> dict[str, str | None]:
        return self._by_key(_loosely)

    @cached_property
    def _unpunctuated(self) -> dict[str, str | None]:
        return self._by_key(_unpunctuated)

    def _by_key(self, key_of: Callable[[str], str]) -> dict[str, str | None]:
        """None for a key that fits several."""
        loose: dict[str, str | None] = {}
        for labels in (self._captions(), self._leading_codes(), self._names, self._listed):
            pairs = {(key_of(label), id) for label, id in zip(labels, self._listed, strict=False) if label and id}
            counts = Counter(key for key, _ in pairs)
            loose |= {key: id if counts[key] == 1 else None for key, id in pairs}
        return loose

    def _captions(self) -> list[str]:
        """`Phase 2` for `Phase 2: Build`, and `SX-2a` for `SX-2a Test`, whether that is the id or the name."""
        both = itertools.zip_longest(self._listed, self._names, fillvalue="")
        found = (_CAPTION.match(id) or _CAPTION.match(name) for id, name in both)
        return [(caption[1] or caption[2]) if caption else "" for caption in found]

    def _leading_codes(self) -> list[str]:
        """Where every id is a code and a name in one, as in `B - Pour`, links give the code alone."""
        codes = []
        for label in self._listed:
            lead = _LEADING_CODE.match(label)
            if label and not lead:
                return []
            codes.append(lead[1] if lead else "")
        return codes

    @cached_property
    def _reach(self) -> dict[str, int]:
        """By their first word, the most words that labels of several have."""
        reach: dict[str, int] = {}
        for key in self._loose:
            if len(words := _TOKEN.findall(key)) > 1:
                reach[words[0]] = max(reach.get(words[0], 0), len(words))
        return reach

    @cached_property
    def _single_letters(self) -> bool:
        return all(len(id) == 1 and id.isalpha() for id in self._ids)

    def read(self, cell: str, *, hints: bool = True) -> list[Reference]:
        if cell in self._ids:
            return [Reference(cell)]
        if is_blank(cell):
            return []
        if whole := self._find(cell):
            return [Reference(whole)]
        listed = [part.strip() for part in cell.split(";" if ";" in cell else ",")]
        if self._ids.issuperset(listed):
            return [Reference(id) for id in listed]
        try:
            return self._listed_in(narrow(cell), hints)
        except InputError:
            if says_none(cell):
                return []
            rewording = Rewording(self._find_unpunctuated, self._ids, self._header)
            with contextlib.suppress(InputError):
                if references := self._listed_in(rewording.plain(narrow(cell)), hints=False):
                    self.remarks |= rewording.remarks
                    return references
            raise

    def _listed_in(self, cell: str, hints: bool) -> list[Reference]:
        if cell[:1] + cell[-1:] in ("[]", "()", "{}"):
            cell = _QUOTED.sub(r"\2", cell[1:-1])
        words = _TOKEN.findall(cell)
        if len(words) > _MOST_WORDS * (len(self._ids) + _SPARE_LINKS):
            raise InputError(f"{len(words):,} words are more than a list of every task needs: check the cell's quotes")
        if all(map(self._stands_alone, set(words))):
            return list(map(Reference, words))
        tokens, references, position = list(_TOKEN.finditer(cell)), [], 0
        while position < len(tokens):
            start, word = tokens[position].start(), tokens[position][0]
            # Names and lags have spaces in them, so take the longest run of words that makes one link.
            for last in reversed(range(position, self._furthest(tokens, position))):
                if reference := self._remembered(cell[start : tokens[last].end()]):
                    references.append(reference)
                    position = last
                    break
            else:
                if joined := self._run_together(word):
                    references += map(Reference, joined)
                elif folded(word) not in NO_LINK:
                    raise InputError(self._complaint(cell[start : start + 200], hints))
            position += 1
        return references

    def _stands_alone(self, word: str) -> bool:
        """An id that neither begins a longer label nor could be the type or lag of the link before it."""
        is_suffix = word[:2].upper() in LINK_CODES or not word[0].isalnum()
        return word in self._ids and not is_suffix and word.casefold() not in self._reach

    def _furthest(self, tokens: Sequence[re.Match[str]], position: int) -> int:
        """Where a link that begins at this word must have ended."""
        if all(self._stands_alone(token[0]) for token in tokens[position : position + 2]):
            return position + 1
        words = self._reach.get(tokens[position][0].casefold(), 1)
        following = self._remembered(tokens[position + 1][0]) if words == 1 and position + 1 < len(tokens) else None
        if following and following.kind and following.id[:2].upper() not in LINK_CODES:
            return position + 1  # the next word is a link in its own right
        return min(position + min(words + 5, _MOST_WORDS), len(tokens))

    def _run_together(self, word: str) -> Sequence[str]:
        if self._single_letters and self._ids.issuperset(word):
            return word
        for sign in "+:":
            if sign in word and self._ids.issuperset(parts := word.split(sign)) and not word[-1].isdecimal():
                return parts
        # `A-C` could be a range, but `A-B` and `A-C-E` cannot.
        parts = word.split("-")
        if self._single_letters and len(parts) > 1 and self._ids.issuperset(parts):
            return parts if len(parts) > 2 or ord(parts[1]) - ord(parts[0]) <= 1 else ()
        return ()

    def _find(self, text: str) -> str | None:
        return text if text in self._ids else self._loose.get(_loosely(text))

    def _find_unpunctuated(self, text: str) -> str | None:
        return self._find(text) or self._unpunctuated.get(_unpunctuated(text))

    def _remembered(self, text: str) -> Reference | None:
        if text not in self._read:
            self._read[text] = self._one(text)
        return self._read[text]

    def _one(self, text: str) -> Reference | None:
        if id := self._find(text):
            return Reference(id)
        return self._with_suffix(one_word_unit(text)) or self._adorned(text)

    def _adorned(self, text: str) -> Reference | None:
        """`#4`, `Task 4`, or `4 (Pour)` where that is its name."""
        first, _, rest = text.partition(" ")
        if text.startswith("#") or in_english(first) == "activity":
            id = self._find(text[1:] if text.startswith("#") else rest)
        else:
            both = _WITH_NAME.fullmatch(text)
            id = self._find(both[1]) if both and self._find(both[1]) == self._find(both[2]) else None
        return Reference(id) if id else None

    def _with_suffix(self, text: str) -> Reference | None:
        for form in (_WITH_KIND, _UNSIGNED, _LAG_ONLY, _GANTT_PROJECT):
            match = form.search(text, max(len(text) - _LONGEST_SUFFIX, 0))
            if not match or not (id := self._find(text[: match.start()].strip())):
                continue
            code, lag, unit = match["kind"].upper(), match["lag"] or "", (match["unit"] or "").lower()
            is_set_off = lag or text[-1] in ")]" or text[: match.start("kind")].rstrip(" :")[-1:].isdecimal()
            if code and code not in _ENGLISH_CODES and not is_set_off:
                continue  # `AEA` and `A AA` are more likely several tasks
            is_apart = unit and text[match.start("unit") - 1].isspace()
            if is_apart and self._find(match["unit"]) and not match["unit"].islower():
                continue  # in `A+2 D`, D is the next task
            if "," in lag and not (self._decimal_comma or (unit and lag.startswith("0,"))):
                continue  # in `5FS+1,6`, 6 is the next task
            if "," in lag and not unit and self._find(lag.partition(",")[2]):
                raise InputError(
                    f"{excerpt(text)} could be one link or two: add a unit to the lag, or separate links with ;"
                )
            if form is _LAG_ONLY and not unit and (match["sign"] == "-" or self._find(lag)):
                continue  # `2-4` could be a range and `2+4` two tasks
            return Reference(id, LINK_CODES.get(code, ""), (match["sign"] or "") + lag, unit)
        return None

    def _complaint(self, rest: str, hints: bool) -> str:
        text = re.split(r"[,;]", rest)[0].strip()
        word = text.split()[0]
        for label in (text, word):
            if _loosely(label) in self._loose:
                return f"{excerpt(label)} fits several activities: use the id of the one you mean"
        is_worth_it = hints and len(self._ids) < 300
        close = difflib.get_close_matches(word[:60], sorted(id[:60] for id in self._ids), 1, 0.7) if is_worth_it else []
        hint = f" (did you mean {close[0]}?)" if close else ""
        return f"{excerpt(text)} is not the id or name of any activity{hint}: correct it, or add that activity"


def _loosely(label: str) -> str:
    """Ignoring case, width and spacing, and the zeros that spreadsheets add to numbers or strip from them."""
    label = " ".join(narrow(label).casefold().split())
    return (label.removesuffix(".0").lstrip("0") or "0") if label.removesuffix(".0").isdecimal() else label


def _unpunctuated(label: str) -> str:
    """`T-01` as `T1`, and `dig_hole` as `Dig hole`. Numbers stay apart: `1-2` is not `1.2`."""
    return re.sub(r"(?<=[^\W\d_])[-_ ]*(?:0+(?=\d))?", "", _loosely(label))


def link_kind(cell: str) -> Reference | None:
    """From a cell that holds a type alone, as a code or in words, or a type and its lag."""
    text = narrow(cell[:_LONGEST_SUFFIX]).strip()
    if coded := _KIND_CELL.fullmatch(text):
        lag = (coded["sign"] or "") + (coded["lag"] or "")
        return Reference("", LINK_CODES[folded(coded["kind"]).upper()], lag, (coded["unit"] or "").lower())
    words = words_in(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    kind = (
        "".join(LINK_ENDS.get(word, "") for word in words)
        or "".join(word[0] for word in re.findall("start|finish", text.lower())).upper()
    )
    return Reference("", kind) if len(kind) == 2 and len(words) <= 4 and not re.search(r"\d", text) else None
