"""Cells of every kind give a value or a clear error, and tables past the limits are refused."""

import contextlib
import random

import pytest

from tctradeoff import InputError
from tctradeoff.readers.cells.link_kinds import link_kind
from tctradeoff.readers.cells.link_labels import Labels
from tctradeoff.readers.cells.links import LinkReader
from tctradeoff.readers.cells.numbers import Numbers, percentage, rough_number
from tctradeoff.readers.network import File, network_from
from tctradeoff.readers.options import ReadOptions
from tctradeoff.readers.synonyms import guess
from tests.support.schedule_files import xlsx

PIECES = [
    *"AB12 ,;:.-+%()[]'\"/?$€²٣３İıſß\n",
    *("FS", "ss", "II", "LR", "e9", "e999", "days", "días", "ed", "0", "000", "9" * 20, "Dig out", "nan", "start"),
    *("½", "1/2", "P3D", "all", "after ", " to ", "..", "Step ", "(a remark)", "/wk", "k", "m", "~"),
]
HEADERS = [
    *("id", "name", "pred", "succ", "type", "lag", "duration", "min", "max", "likely", "crash", "crash days", "cost"),
    *("crash cost", "slope", "unit", "level", "parent", "wbs", "Unique ID", "Unique ID Predecessors", "from", "to"),
    *("start", "end", "arc", "mode", "option", "D1", "C1", "day_prices", "% complete", "not before", "Foo", "Bar", ""),
    *("remaining duration", "crashable", "milestone", "match", "summary", "active", "Effort"),
]


def junk(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(1, 6))).strip()


def test_any_cell_gives_a_value_or_an_input_error():
    rng, ids = random.Random(0), ["A", "B", "1", "2", "12"]
    links, numbers = LinkReader(Labels(ids, ["Dig out"]), True), Numbers([], ",", ReadOptions())
    read = 0
    for cell in (junk(rng) for _ in range(3000)):
        for lenient in (guess, link_kind, rough_number):
            lenient(cell)
        with contextlib.suppress(InputError):
            assert {reference.id for reference in links.read(cell)} <= set(ids)
            read += 1
        with contextlib.suppress(InputError):
            assert 0 <= min(numbers.duration(cell, "day", "day").values) < 1e15
        for parse in (numbers.money, percentage):
            with contextlib.suppress(InputError):
                assert 0 <= parse(cell) < 1e15
    assert read > 50


def any_table(rng):
    headers = rng.sample(HEADERS, rng.randint(1, 5)) + rng.sample(["id", "pred", "duration"], rng.randint(1, 3))
    pools = [["", "1"], list("ABCD"), list("1234"), ["", "", "A"], ["FS", ""], ["yes", "no"], [""], ["1-2", "2-3"]]
    count = rng.randint(0, 4)
    usual = {"id": list("ABCD"), "pred": ["", "A", "A", "B"], "duration": list("3546")}
    columns = [usual.get(header) or rng.choices(rng.choice(pools), k=4) for header in headers]
    rows = [[junk(rng) if rng.random() < 0.03 else column[row] for column in columns] for row in range(count)]
    return "\n".join("\t".join(row) for row in [headers, *rows])


def test_any_table_gives_a_network_or_an_input_error():
    rng, schedule, loaded = random.Random(1), File("plan.csv", b"id,pred,duration\nA,,3\nB,A,4\nC,,2\nD,,1\n"), 0
    for _ in range(400):
        file = File("any.csv", any_table(rng).encode())
        for files in ((file, None), (schedule, file)):
            with contextlib.suppress(InputError):
                loaded += bool(network_from(*files, ReadOptions()))
    assert loaded > 50


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (lambda: "id,pred,duration\nA,,1\nB," + "A " * 1_000_001 + ",2\n", "row 3.*limit of 2,000,000 characters"),
        (lambda: "id,pred,duration" + ",x" * 5000 + "\nA,,1\n", "5,003 columns and the limit is 5,000"),
        (lambda: xlsx(Tasks=[["id", "pred", "duration", *["x"] * 5000]]), "the limit is 5,000"),
        (lambda: "id,pred,duration" + ",x" * 4000 + "\nA,,1" * 6000, "20,000,000 cells"),
    ],
)
def test_tables_past_the_limits_are_refused(read, content, named):
    with pytest.raises(InputError, match=named):
        read(content())


def test_one_task_may_wait_for_thousands(read):
    ids = [f"T{number}" for number in range(5000)]
    rows = "".join(f"{id},,1\n" for id in ids)
    assert len(read(f"id,pred,duration\n{rows}Z,{' '.join(f'{id}SS+1' for id in ids)},1\n").links) == 5000
