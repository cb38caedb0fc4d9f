"""Columns that their cells give away, such as link types and units, and those that only seem to be an outline."""

import math

from tctradeoff.errors import some
from tctradeoff.readers.cells.link_kinds import link_kind
from tctradeoff.readers.cells.numbers import bare_amount, is_in_thousands, rough_number
from tctradeoff.readers.columns.claims import Claims
from tctradeoff.readers.columns.evidence import MOST, NEARLY_ALL, Candidate
from tctradeoff.readers.columns.joins.resolving import Key, key_of
from tctradeoff.readers.columns.table import CRASH_LIMITS, LINKS, NUMBERED, PRICES
from tctradeoff.readers.columns.units import doubt_unit_column, take_rate_unit
from tctradeoff.readers.vocabulary import MILESTONES, folded

_CRASH_WORDS = frozenset({"crash", "crashable", "reduction"})
_NOT_THE_DURATIONS = frozenset({"cost", "money", "lag", "work", "effort", "quantity", "qty", "resource", "per"})


def settle_details(claims: Claims) -> None:
    if claims.all(*LINKS):
        _take_only(claims, "link_type", [c for c in claims.free() if _holds_link_types(c)], "its cells are link types")
    units = [c for c in claims.free() if c.time_units >= NEARLY_ALL and _may_be_units(c)]
    _take_only(claims, "unit", units, "its cells are units of time")
    doubt_unit_column(claims)
    take_rate_unit(claims)
    if claims.all(*CRASH_LIMITS):
        answers = [c for c in claims.free() if not _CRASH_WORDS.isdisjoint(c.heading.words) and c.yes_or_no == 1]
        _take_only(claims, "crashable", answers, "its cells are yes or no")
    duration = claims.first("normal_duration", "likely")
    if duration and "milestone" not in claims and duration.filled < len(duration.cells):
        for column in [c for c in claims.free() if _marks_milestones(c, duration)][:1]:
            claims.take("milestone", column)
    _doubt_outline(claims)
    _doubt_cost(claims)


def _take_only(claims: Claims, meaning: str, columns: list[Candidate], why: str) -> None:
    if meaning in claims and not claims.taken[meaning][0].is_empty:
        return
    if any(column.cells != columns[0].cells for column in columns):
        message = f"{some(map(str, columns))} could each be {meaning}: choose one"
        raise claims.refusal(message, ({meaning: column} for column in columns))
    if columns:
        claims.release(meaning)
        claims.take(meaning, columns[0], why)


def _holds_link_types(column: Candidate) -> bool:
    """Codes such as AA and II are grades and phases too, so one must be of a start and a finish, or English."""

    def lists_kinds(cell: str) -> bool:
        return all(link_kind(part) for part in cell[:200].replace(";", ",").split(",")[:8])

    if "successor" in column.heading.words or column.share(lists_kinds) < NEARLY_ALL:
        return False
    return (
        "type" in column.heading.words
        or column.share(lambda cell: len(set(cell)) > 1 or cell.upper() in ("SS", "FF")) > 0
    )


def _may_be_units(column: Candidate) -> bool:
    """A shift is Day too, and an id is D or H."""
    has_word = column.share(lambda cell: len(cell) > 1) > 0 or "unit" in column.heading.words or not column.is_distinct
    return (
        column.is_unknown
        and _NOT_THE_DURATIONS.isdisjoint(column.heading.words)
        and has_word
        and column.heading.meaning is None
    )


def _marks_milestones(column: Candidate, duration: Candidate) -> bool:
    marked = [
        number
        for cell, number in zip(column.cells, duration.numbers, strict=True)
        if cell and folded(cell) in MILESTONES
    ]
    return bool(marked) and not any(marked) and len(column.counts) <= MOST * column.filled


def _doubt_cost(claims: Claims) -> None:
    """Where nothing can be crashed, a cost that is not money, such as `2 crews`, changes no plan."""
    cost = claims.first("normal_cost")
    if not cost or cost.chosen or cost.is_empty or claims.all(*CRASH_LIMITS, *PRICES, *NUMBERED, "option"):
        return
    if cost.share(lambda cell: rough_number(cell) is not None or is_in_thousands(bare_amount(cell))) < MOST:
        claims.release("normal_cost")
        claims.warnings.append(f"{cost} is not used, because most of its cells are no amounts of money.")


def _doubt_outline(claims: Claims) -> None:
    """A level may be a floor or a depth in the network, and a parent may be a task in its own right."""
    id, level, parent = claims.first("link_key", "id"), claims.first("outline_level"), claims.first("parent")
    if (
        level
        and level.heading.words - {"activity"} == {"level"}
        and not level.chosen
        and not could_be_outline(claims, level)
    ):
        claims.explained.update(claims.release("outline_level"))
        claims.notes.append(f"{level} is no outline, because tasks wait for the rows that would be their summaries.")
    if parent and not parent.chosen:
        duration = claims.first("normal_duration", "likely")
        named = set(parent.counts) & set(id.counts) if id else set()
        timed = (
            {key for key, number in zip(id.cells, duration.numbers, strict=True) if number}
            if id and duration
            else set()
        )
        if "outline_level" in claims or not named:
            claims.explained.update(claims.release("parent"))
        elif named & timed and not (id and duration and _spans_its_rows(claims, id, parent, duration)):
            claims.release("parent")


def _spans_its_rows(claims: Claims, id: Candidate, parent: Candidate, duration: Candidate) -> bool:
    """Each parent lasts as long as any of its rows, and none of them waits for it."""
    lengths = dict(zip(id.cells, duration.numbers, strict=True))
    pairs = Key(id, claims.first("name")).fit(claims.all(*LINKS)).pairs
    waits = {(id.cells[own], id.cells[other]) for own, other in pairs}
    under = [(own, above) for own, above in zip(id.cells, parent.cells, strict=True) if above in lengths]
    has_several = max(parent.counts.values()) > 1
    spans = all((lengths[above] or math.inf) >= (lengths[own] or 0) for own, above in under)
    have_work = {above for own, above in under if lengths[own] or own in parent.counts} == {above for _, above in under}
    return bool(pairs) and has_several and spans and have_work and waits.isdisjoint(under)


def could_be_outline(claims: Claims, level: Candidate) -> bool:
    """No task is linked to the row that would be its summary."""
    if not (key := key_of(claims)):
        return True
    pairs = key.fit(claims.all(*LINKS)).pairs
    above: list[tuple[float, int]] = []
    for row, depth in enumerate(level.numbers):
        while above and above[-1][0] >= (depth or 0):
            above.pop()
        if above and ((row, above[-1][1]) in pairs or (above[-1][1], row) in pairs):
            return False
        above.append((depth or 0, row))
    return True
