"""Which of a table's rows are activities, and which are totals, headings or remarks."""

import re
from collections.abc import Sequence

from tctradeoff.errors import some
from tctradeoff.readers.cells.numbers import is_blank, rough_number
from tctradeoff.readers.columns.table import DURATIONS, FIGURES, LINKS, Row, Table
from tctradeoff.readers.draft import Draft
from tctradeoff.readers.synonyms import interpret
from tctradeoff.readers.vocabulary import FOOTERS, TOTALS, words_in
from tctradeoff.tolerances import SOLVER_ERROR

_TOTAL = re.compile(
    rf"(grand |project |sub-? ?)?({'|'.join(sorted(TOTALS))})( (project |direct )?(costs?|duration|time))? ?[:=]?",
    re.IGNORECASE,
)
_SERIAL = re.compile(r"[A-Za-z]{1,2}|[A-Za-z]{0,4}[-_]?\d[\d.]*")
_LONGEST_BARE_ID = 6
_MOST_CLOSING_ROWS, _FIRST_ROWS = 5, 3


def activity_rows(table: Table, draft: Draft) -> list[Row]:
    """Each row left out is reported."""
    keys, figures = table.indices("id", "match", "from", "to", "arc"), table.indices(*FIGURES, "crashable")
    link_columns = table.indices(*LINKS)
    named, is_total = _Named(table), _TOTAL.fullmatch
    kept, totals, remarks = list[Row](), [], []
    closing = _closing_rows(table, named)
    for row in table.rows:
        number, cells = row
        if number in closing and not is_total(next(filter(None, cells))):
            continue
        label, first = cells[keys[0]], cells[0]
        if label and first and cells[figures[0]] and not is_total(label) and (first is label or not is_total(first)):
            kept.append(row)  # nearly every row
            continue
        filled = list(filter(None, cells[: table.width]))
        if not filled:
            continue
        if label and len(filled) > 1 and not any(map(_TOTAL.fullmatch, (filled[0], label))):
            kept.append(row)
            continue
        if keys[0] >= table.width:  # a row's number is no sign that it is a task, unless a link names it
            if label in named:
                kept.append(row)
                continue
            label = ""
        has_links = any(not is_blank(cells[index]) for index in link_columns)
        is_arc = "from" in table and all(cells[index] for index in keys)
        caption = next(filter(_TOTAL.fullmatch, (filled[0], label or table.cell(cells, "name"))), "")
        if caption and not is_arc and not (has_links and label) and caption not in named:
            totals.append(number)
        elif has_links or is_arc or (label and len(filled) > 1):
            kept.append(row)
        elif any(cells[index] for index in figures) and len(filled) > 1:
            is_sum = row is table.rows[-1] and not table.cell(cells, "name") and _sums_up(table, kept, cells)
            if is_sum and not table.cell(cells, "match") and not table.cell(cells, "option"):
                totals.append(number)
            else:
                kept.append(row)
        elif label and not label.startswith("#") and (_is_code(label) or label in named):
            kept.append(row)  # an id with nothing beside it is more likely a slip or a gate than a heading
        else:
            remarks.append(number)
    if totals:
        draft.notes.append(f"Left out as totals: row {some(map(str, totals))}.")
    if unplain := sorted(closing - set(totals)):
        draft.warnings.append(f"Left out as closing remarks, which no link touches: row {some(map(str, unplain))}.")
    if remarks:
        draft.warnings.append(f"Left out as headings or remarks, having no duration: row {some(map(str, remarks))}.")
    return kept


def _closing_rows(table: Table, named: "_Named") -> set[int]:
    """Last rows that no link touches, such as `Total estimated effort`, or `Deadline` under rows that have codes."""
    found = set[int]()
    for place in reversed(range(len(table.rows))[2:][-_MOST_CLOSING_ROWS:]):
        (number, cells), above = table.rows[place], table.rows[:place]
        label = next(filter(None, cells[: table.width]), "")
        words, id = words_in(label), table.cell(cells, "id")
        is_total, is_time = not TOTALS.isdisjoint(words), "duration" in interpret(label).words
        if any(not is_blank(cells[index]) for index in table.indices(*LINKS, "from", "arc")):
            break
        is_under_codes = label == id and all(map(_SERIAL.fullmatch, table.texts(above[:_FIRST_ROWS], "id")))
        is_odd = is_under_codes and not _is_code(label) and (is_total or is_time or not FOOTERS.isdisjoint(words))
        if not is_odd and not ((is_total or (is_time and not id)) and _is_longest(table, cells, above)):
            break
        if label in named:  # last, because it reads every link
            break
        found.add(number)
    return found


def _is_longest(table: Table, cells: list[str], above: Sequence[Row]) -> bool:
    length = table.rough_length(cells)
    return all(length > (rough_number(cell) or 0) for cell in set(table.texts(above, table.middle)))


def _is_code(label: str) -> bool:
    return " " not in label and any(map(str.isalnum, label)) and len(label) <= _LONGEST_BARE_ID


class _Named:
    """The labels that a table's links list. They are gathered when the first is asked for."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._labels: set[str] | None = None

    def __contains__(self, label: str) -> bool:
        if self._labels is None:
            texts = {cells[index] for index in self._table.indices(*LINKS) for _, cells in self._table.rows}
            splits = (r" ?[,;] ?", r"[ ,;&/|]+")
            self._labels = {
                part for text in texts for split in splits for part in re.split(split, " ".join(text.split()))
            }
        return label in self._labels


def _sums_up(table: Table, rows: Sequence[Row], last: list[str]) -> bool:
    def digits(cells: list[str], meaning: str) -> float:
        text = re.sub(r"[^\d.]", "", re.sub(r",(?=\d\d?(\D|$))", ".", table.cell(cells, meaning)[:30]))
        return float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else 0.0

    durations = [meaning for meaning in DURATIONS if table.cell(last, meaning)]
    return all(abs(sum(digits(cells, m) for _, cells in rows) - digits(last, m)) < 10 * SOLVER_ERROR for m in durations)
