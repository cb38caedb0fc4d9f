"""Columns that a table does not have, but that its links may refer to: the numbers of its rows."""

from tctradeoff.readers.columns.claims import Claims
from tctradeoff.readers.columns.evidence import Candidate
from tctradeoff.readers.synonyms import Heading

FROM_ONE, FROM_ZERO = "(row number)", "(row number from 0)"
WITH_BLANKS, IN_SHEET = "(row number with blank rows)", "(sheet row)"
NUMBERINGS = (FROM_ONE, FROM_ZERO, WITH_BLANKS, IN_SHEET)


def add_numbering(claims: Claims, label: str) -> Candidate:
    """Appends its cells to the rows."""
    rows = claims.rows
    for position, (number, cells) in enumerate(rows):
        counts = {FROM_ONE: position + 1, FROM_ZERO: position, WITH_BLANKS: number - rows[0][0] + 1, IN_SHEET: number}
        cells.append(str(counts[label]))
    return Candidate(
        len(rows[0][1]) - 1 if rows else 0, label, Heading("id", None, frozenset()), rows, has_header=False
    )


def likely_numberings(claims: Claims) -> list[str]:
    """MS Project counts from 1, blank rows included, and its row for the whole project is 0."""
    level = claims.first("outline_level")
    if level and level.cells[:1] == ["0"] and level.counts["0"] == 1:
        return [FROM_ZERO]
    has_blanks = bool(claims.rows) and claims.rows[-1][0] - claims.rows[0][0] >= len(claims.rows)
    return [FROM_ONE, *[WITH_BLANKS] * has_blanks, *[FROM_ZERO] * (level is None)]
