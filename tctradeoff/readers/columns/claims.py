"""Which column has which meaning so far, and what the user must be told about it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from tctradeoff.errors import Fault, InputError
from tctradeoff.readers.columns.evidence import Candidate
from tctradeoff.readers.columns.table import Row
from tctradeoff.readers.synonyms import Heading

_MOST_WEIGHED = 30  # unexplained columns are compared in pairs
_MOST_CHOICES = 6
Choice = Mapping[str, Candidate | Sequence[Candidate]]  # by meaning


@dataclass
class Claims:
    candidates: list[Candidate]
    rows: list[Row]
    header_row: int | None
    taken: dict[str, list[Candidate]] = field(default_factory=dict)
    explained: set[Candidate] = field(default_factory=set)  # not used, for a reason that needs no warning
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    is_as_written: bool = True

    def __contains__(self, meaning: str) -> bool:
        return meaning in self.taken

    def first(self, *meanings: str) -> Candidate | None:
        return next((self.taken[meaning][0] for meaning in meanings if meaning in self.taken), None)

    def all(self, *meanings: str) -> list[Candidate]:
        return [column for meaning in meanings for column in self.taken.get(meaning, ())]

    def unused(self) -> list[Candidate]:
        used = set(self.all(*self.taken))
        return [column for column in self.candidates if column not in used]

    def free(self) -> list[Candidate]:
        """The unused columns that could still turn out to mean something."""
        found = (column for column in self.unused() if column not in self.explained and not column.is_empty)
        return sorted(found, key=lambda column: not (column.heading.meaning or column.is_unknown))[:_MOST_WEIGHED]

    def release(self, *meanings: str) -> list[Candidate]:
        return [column for meaning in meanings for column in self.taken.pop(meaning, ())]

    def take(self, meaning: str, column: Candidate, why: str = "", *, sure: bool = True) -> None:
        """A reading that rests on the cells alone is not `sure`, and is told as a warning."""
        self.taken.setdefault(meaning, []).append(column)
        if why:
            (self.notes if sure else self.warnings).append(f"{column} was read as {meaning}, because {why}.")

    def computed(self, label: str, heading: Heading, cells: Iterable[str], *, has_header: bool = False) -> Candidate:
        """A column that the table does not have. Its cells are appended to the rows."""
        for (_, row), cell in zip(self.rows, cells, strict=True):
            row.append(cell)
        return Candidate(len(self.rows[0][1]) - 1 if self.rows else 0, label, heading, self.rows, has_header=has_header)

    def refusal(self, message: str, choices: Iterable[Choice] = (), column: Candidate | None = None) -> InputError:
        flags = tuple(map(column_flags, list(choices)[:_MOST_CHOICES]))
        return InputError(Fault(message, self.header_row, column.label if column else None, choices=flags))


def column_flags(choice: Choice) -> tuple[str, ...]:
    listed = ((meaning, [named] if isinstance(named, Candidate) else named) for meaning, named in choice.items())
    return tuple(
        word for meaning, named in listed for column in named for word in ("--column", f"{meaning}={column.label}")
    )
