"""A sweep at a stated chance: ten deadlines beside one."""

import tracemalloc
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.measure import show, timed
from benchmarks.networks import SHAPES, generate
from tctradeoff import read_network, sweep

_ARCS = Path(__file__).parents[1] / "tests/data/cases/large/arcs_1000.csv"
_ROUNDS = 5


def ten_deadlines() -> None:
    for network in (read_network(_ARCS), *(generate(shape, 1000) for shape in SHAPES)):
        ends = sweep(network, [0], jobs=1)
        normal, shortest = ends.normal_makespan.mode, ends.shortest_makespan.mode
        deadlines = np.linspace(normal, shortest + 0.3 * (normal - shortest), 10).tolist()
        ones, tens = [], []
        for _ in range(_ROUNDS):  # in turn, since a shared machine's speed drifts
            ones.append(timed(partial(sweep, network, deadlines[4:5], chance=0.8), 1)[0])
            seconds, result = timed(partial(sweep, network, deadlines, chance=0.8), 1)
            tens.append(seconds)
        one, ten = median(ones), median(tens)
        costs = [plan.crash_cost or 0 for plan in result.plans]
        if not all(plan.chance_reached for plan in result.plans) or costs != sorted(costs):
            raise SystemExit("wrong answer: a chance was missed, or the cost fell")
        peaks = []
        for some in (deadlines[4:5], deadlines):
            tracemalloc.start()
            sweep(network, some, chance=0.8)
            peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
            tracemalloc.stop()
        ratio = f"{ten / one:.1f} times one deadline; {peaks[1]:.0f} MB beside {peaks[0]:.0f}"
        show("10 deadlines at a chance of 0.8", network, ten, ratio, "3 times")
