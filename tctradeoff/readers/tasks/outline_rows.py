"""Which of a table's rows are summaries of others."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from tctradeoff.errors import Fault, InputError, some
from tctradeoff.project.validate import has_cycle
from tctradeoff.readers.cells.numbers import is_blank, rough_number
from tctradeoff.readers.columns.table import CRASH_LIMITS, Row, Table
from tctradeoff.readers.draft import Draft
from tctradeoff.readers.vocabulary import NO, NO_TASKS, YES, folded

_MOST_LEVELS_NAMED = 20


def inactive_ids(table: Table, rows: Sequence[Row], ids: Sequence[str]) -> set[str]:
    marks = (("active", NO), ("milestone", NO_TASKS))
    return {
        id
        for meaning, words in marks
        if meaning in table
        for mark, id in zip(table.texts(rows, meaning), ids, strict=True)
        if folded(mark) in words
    }


def outline(table: Table, rows: Sequence[Row], ids: Sequence[str], draft: Draft) -> dict[str, str]:
    """Each row's summary row, from outline levels, WBS codes, dotted ids or indented names."""
    if "outline_level" in table:
        parents = parents_by_level(ids, [_level(table, number, cells, draft) for number, cells in rows])
    elif "parent" in table:
        id_of = dict(zip(table.texts(rows, "link_key") if "link_key" in table else ids, ids, strict=True))
        named = zip(ids, table.texts(rows, "parent"), strict=True)
        parents = {id: id_of[above] for id, above in named if above in id_of and id_of[above] != id}
        _refuse_loops(parents, table)
    else:
        codes = table.texts(rows, "wbs")
        parents = _parents_by_code(ids, codes) if len(set(codes)) == len(codes) else {}
        parents = (
            _without_working_rows(table, rows, ids, parents, draft)
            if parents
            else _implied_outline(table, rows, ids, draft)
        )
    summaries = set(parents.values())
    for (number, _), mark, id in zip(rows, table.texts(rows, "summary"), ids, strict=True):
        if mark and folded(mark) in YES and id not in summaries:
            message = f"{id} is marked as a summary but no row lies under it: add an Outline Level or WBS column"
            draft.faults.append(Fault(message, number, table.header("summary")))
    return parents


def _refuse_loops(parents: dict[str, str], table: Table) -> None:
    if has_cycle((id, above, None) for id, above in parents.items()):
        raise InputError(Fault("some rows are each other's parents: correct them", column=table.header("parent")))


def _level(table: Table, number: int, cells: list[str], draft: Draft) -> int:
    cell = table.cell(cells, "outline_level").removesuffix(".0")
    if cell.isdecimal() and len(cell) < 7:
        return int(cell)
    header = table.header("outline_level")
    message = f'an outline level must be a whole number: correct it, or give --column "ignore={header}"'
    draft.faults.append(Fault(message, number, header))
    return 0


def parents_by_level(ids: Sequence[str], levels: Sequence[int]) -> dict[str, str]:
    parents, open_rows = {}, list[tuple[int, str]]()
    for id, level in zip(ids, levels, strict=True):
        while open_rows and open_rows[-1][0] >= level:
            open_rows.pop()
        if open_rows:
            parents[id] = open_rows[-1][1]
        open_rows.append((level, id))
    return parents


def _parents_by_code(ids: Sequence[str], codes: Sequence[str]) -> dict[str, str]:
    by_code = {code.removesuffix(".0"): id for code, id in zip(codes, ids, strict=True) if code}
    return {id: by_code[above] for code, id in by_code.items() if (above := code.rpartition(".")[0]) in by_code}


def _without_working_rows(
    table: Table, rows: Sequence[Row], ids: Sequence[str], parents: dict[str, str], draft: Draft
) -> dict[str, str]:
    """A row that is too short to span those numbered under it, and that they wait for, is a task like them."""
    cells_of = {id: cells for (_, cells), id in zip(rows, ids, strict=True)}
    waited_for = {
        above
        for id, above in parents.items()
        if above in re.split(r"[\s,;]+", table.cell(cells_of[id], "predecessors")) and _length(table, cells_of[above])
    }
    if _last_as_long(table, {id: above for id, above in parents.items() if above in waited_for}, cells_of):
        return parents
    draft.warnings.append(
        f"Read as tasks, because the rows numbered under them wait for them: {some(sorted(waited_for))}. "
        "An Outline Level column overrides this."
    )
    return {id: above for id, above in parents.items() if above not in waited_for}


def _implied_outline(table: Table, rows: Sequence[Row], ids: Sequence[str], draft: Draft) -> dict[str, str]:
    """Taken for an outline only if every row that would be a summary looks like one."""
    # A table in canonical form lists tasks only, whatever their ids.
    if table.header("normal_duration") == "normal_duration" or "name" not in table:
        return {}
    indents = indentation(table, rows, "name")
    depths = sorted(set(indents))
    has_steps = len(depths) > 1 and depths[1] - depths[0] >= 2
    cells_of = {id: cells for (_, cells), id in zip(rows, ids, strict=True)}
    for clue, parents in (
        ("dotted ids", _parents_by_code(ids, ids)),
        ("indented names", parents_by_level(ids, indents) if has_steps else {}),
    ):
        children = Counter(parents.values())
        plain = all(is_blank(table.cell(cells_of[id], meaning)) for id in children for meaning in CRASH_LIMITS)
        if children and plain and max(children.values()) > 1 and _last_as_long(table, parents, cells_of):
            draft.warnings.append(
                f"Read as summary rows because of the {clue}: {some(children)}. An Outline Level column overrides this."
            )
            return parents
        if children and (clue == "dotted ids" or (plain and max(children.values()) > 1)):
            draft.warnings.append(
                f"Read as tasks, though the {clue} make them look like summaries: {some(children)}. "
                "An Outline Level column overrides this."
            )
    return {}


def _last_as_long(table: Table, parents: Mapping[str, str], cells_of: Mapping[str, list[str]]) -> bool:
    """A summary has no duration of its own, or else one that spans its tasks."""
    lengths = {id: _length(table, cells_of[id]) for id in {*parents, *parents.values()}}
    return all(not lengths[above] or lengths[above] >= lengths[id] for id, above in parents.items())


def _length(table: Table, cells: list[str]) -> float:
    return rough_number(table.cell(cells, "likely" if "likely" in table else "normal_duration")) or 0.0


def indentation(table: Table, rows: Sequence[Row], meaning: str) -> list[int]:
    index = table.column(meaning).index
    written = {number: cells[index] for number, cells in table.raw_rows if index < len(cells)}
    return [len(text) - len(text.lstrip()) for text in (written.get(number, "") for number, _ in rows)]


def wbs_labels(table: Table, rows: Sequence[Row], draft: Draft) -> dict[str, str]:
    """For patterns to match: each task's own code, and the codes and names of the summaries above it."""
    if "wbs" not in table and not draft.parents:
        return {}
    codes = {activity.id: code for activity, code in zip(draft.activities, table.texts(rows, "wbs"), strict=True)}
    names = {activity.id: activity.name or activity.id for activity in draft.activities}
    labels = {}
    for id in codes:
        lines, above = [codes[id]], draft.parents.get(id)
        while above is not None and len(lines) < 2 * _MOST_LEVELS_NAMED:
            lines += [codes[above], names[above]]
            above = draft.parents.get(above)
        labels[id] = "\n".join(filter(None, lines))
    return labels
