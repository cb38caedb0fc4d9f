"""Which of a table's rows are summaries of others."""

from collections.abc import Sequence

from tctradeoff.errors import Fault, InputError
from tctradeoff.project.validate import has_cycle
from tctradeoff.readers.columns.table import Row, Table
from tctradeoff.readers.draft import Draft
from tctradeoff.readers.tasks.outline.implied import (
    implied_outline,
    parents_by_code,
    parents_by_level,
    without_working_rows,
)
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
    """Each row's summary row, from outline levels, a column of parents, WBS codes, or what the table implies."""
    if "outline_level" in table:
        parents = parents_by_level(ids, [_level(table, number, cells, draft) for number, cells in rows])
    elif "parent" in table:
        id_of = dict(zip(table.keys(rows, ids), ids, strict=True))
        named = zip(ids, table.texts(rows, "parent"), strict=True)
        parents = {id: id_of[above] for id, above in named if above in id_of and id_of[above] != id}
        _refuse_loops(parents, table)
    else:
        codes = table.texts(rows, "wbs")
        parents = parents_by_code(ids, codes) if len(set(codes)) == len(codes) else {}
        if parents:
            parents = without_working_rows(table, rows, ids, parents, draft)
        else:
            parents = implied_outline(table, rows, ids, draft)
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
