"""Finds the header among title rows, and joins a header that takes two rows. A row of data is never taken for it."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from tctradeoff.readers.grids.grid import clean
from tctradeoff.readers.grids.p6_headers import p6_labels
from tctradeoff.readers.options import ReadOptions
from tctradeoff.readers.synonyms import Doubt, interpret

HEADER_SEARCH_ROWS = 40
_MOST_HEADER_CHARACTERS = 1000
_MOST_COLUMNS_WEIGHED = 100  # filled ones, in choosing the row
_DURATIONS = {"normal_duration", "likely", "option_duration"}
_LINKS = {"predecessors", "successors", "unique_predecessors", "from", "arc"}
_LETTER_SETS = ({"optimistic", "likely", "pessimistic"}, {"from", "to"})
_FIGURE = re.compile(r"[^\w%]{0,3}\d(?!st |nd |rd |th )")


@dataclass(frozen=True)
class Header:
    """`last` is the position in the grid of its last row, or -1 if the table has no header."""

    last: int
    texts: tuple[str, ...]
    meanings: frozenset[str]

    @property
    def score(self) -> int:
        return len(self.meanings)

    @property
    def has_durations(self) -> bool:
        return not _DURATIONS.isdisjoint(self.meanings)

    @property
    def has_links(self) -> bool:
        return not _LINKS.isdisjoint(self.meanings)

    @property
    def describes_network(self) -> bool:
        return self.score >= 3 and self.has_durations and (self.has_links or "activity" in self.meanings)


def comparable(header: str) -> str:
    return " ".join(clean(header).casefold().split())


def chosen_meanings(options: ReadOptions) -> dict[str, str]:
    """The user's own choices, by header."""
    return {
        comparable(header): meaning.strip().lower().replace("-", "_")
        for meaning, headers in options.columns.items()
        for header in ([headers] if isinstance(headers, str) else headers)
    }


def find_header(rows: Sequence[tuple[int, list[str]]], options: ReadOptions) -> Header:
    chosen = chosen_meanings(options)
    best, above = Header(-1, (), frozenset()), None
    candidates = []
    for position, (_, cells) in enumerate(rows[:HEADER_SEARCH_ROWS]):
        alone = _header(position, [" ".join(clean(cell[:_MOST_HEADER_CHARACTERS]).split()) for cell in cells], chosen)
        if above and (labels := p6_labels(above.texts, alone.texts)):
            return _header(position, labels, chosen)
        has_figures = any(_FIGURE.match(text) and comparable(text) not in chosen for text in alone.texts)
        candidates.append((alone, has_figures))
        if has_figures and best.describes_network and best.has_links:
            break
        if has_figures:  # a Gantt sheet's header ends in dates, so it can still be one
            is_telling = alone.score > max(best.score, 2 - (alone.has_durations or alone.has_links))
            if is_telling and not _is_like_its_neighbour(rows, position):
                best = alone
        elif alone.score > best.score or (best is above and alone.score == best.score > 2):
            best = alone  # P6 puts labels under its field names
        if above and not has_figures and (above.score or alone.score):
            forms = _joins(above.texts, alone.texts)
            joined = _header(
                position, [max(two, key=lambda form: bool(_meaning(form, chosen))) for two in forms], chosen
            )
            if (
                joined.score > alone.score
                and joined.score >= max(best.score, above.score)
                and _continues(alone, above, joined)
            ):
                best = joined
        above = alone
    return best if best.score > 1 else _by_position(candidates, best)


def _is_like_its_neighbour(rows: Sequence[tuple[int, list[str]]], position: int) -> bool:
    """A status such as `planned` spells a header too, but the next row has it as well."""
    if len(rows) < 2:
        return False
    neighbour = position + 1 if position + 1 < len(rows) else position - 1
    pairs = zip(rows[position][1][:_MOST_COLUMNS_WEIGHED], rows[neighbour][1], strict=False)
    return any(own == other and _meaning(own.strip(), {}) for own, other in pairs)


def _meaning(text: str, chosen: dict[str, str]) -> str | None:
    if chosen and (meaning := chosen.get(comparable(text))):
        return meaning
    return None if not text or _FIGURE.match(text) else interpret(text).meaning


def _header(last: int, texts: Sequence[str], chosen: dict[str, str]) -> Header:
    """Ids such as A and B spell meanings too, and so do names such as Start: alone, those count for nothing."""
    firm, letters, hinted = set[str](), set[str](), set[str]()
    for text in itertools.islice(filter(None, texts), _MOST_COLUMNS_WEIGHED):
        if not (meaning := _meaning(text, chosen)):
            continue
        if comparable(text) in chosen or (len(text) > 1 and interpret(text).doubt < Doubt.HINT):
            firm.add(meaning)
        else:
            (letters if len(text) == 1 else hinted).add(meaning)
    is_a_task = not firm and any(map(_FIGURE.match, texts))  # such as `J, 2, I`
    for together in () if is_a_task else _LETTER_SETS:
        if together <= firm | letters:
            firm |= together
    return Header(last, tuple(texts), frozenset(firm | hinted if firm else ()))


def _continues(lower: Header, upper: Header, joined: Header) -> bool:
    """A second row that adds no meaning may still add units, but a task's row adds nothing."""
    return joined.score > upper.score or not any(
        len(text) == 1 and text.isalpha() and text.isupper() for text in lower.texts
    )


def _by_position(candidates: Sequence[tuple[Header, bool]], best: Header) -> Header:
    """With few words to go by, the header is the last full row of words above the first full row with figures."""
    widest = max((sum(map(bool, header.texts)) for header, _ in candidates), default=0)
    above = []
    for header, has_figures in candidates:
        filled = sum(map(bool, header.texts))
        if has_figures and filled > 1 and 2 * filled >= widest:
            break
        if not has_figures and (filled > 1 or widest == 1):
            above.append((header.score, filled, header))
    else:
        return best if best.score or not above else above[0][2]
    above = [found for found in above if found[1] >= widest - 1 or found[0]]
    return max(reversed(above), key=lambda found: found[:2])[2] if above else Header(-1, (), frozenset())


def _joins(upper: Sequence[str], lower: Sequence[str]) -> list[tuple[str, ...]]:
    """For each column, the ways to read its two cells. A merged upper cell reaches over the blanks after it."""
    width = max(len(upper), len(lower))
    joins, group = list[tuple[str, ...]](), ""
    for top, bottom in zip([*upper, *[""] * (width - len(upper))], [*lower, *[""] * (width - len(lower))], strict=True):
        group = top or group
        joins.append((f"{group} {bottom}".strip(), bottom) if bottom else (top,))
    return joins
