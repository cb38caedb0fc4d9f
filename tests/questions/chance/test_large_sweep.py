"""Past 500 activities, half of a sweep's deadlines are filled in from their neighbours."""

import numpy as np
import pytest
from scipy import stats

from tctradeoff import LR, Activity, Network, sweep
from tests.support.networks import random_network
from tests.support.sampling import chance_of


def with_durations(network, of):
    tasks = [Activity(a.id, of(a.normal.m), of(a.crash.m), a.cost_per_day) for a in network.activities]
    return Network(tasks, network.links)


def spread_over(network):
    ends = sweep(network, [0])
    return (
        ends.normal_makespan.m - np.linspace(0.2, 0.8, 10) * (ends.normal_makespan.m - ends.shortest_makespan.m)
    ).tolist()


def costs(network, deadlines, **options):
    return [each.crash_cost for each in sweep(network, deadlines, **options).plans]


@pytest.fixture(scope="module")
def large():
    return random_network(3, 520, costs=range(10, 60))


def test_where_nothing_varies_it_is_the_plain_sweep(large):
    certain = with_durations(large, float)
    deadlines = spread_over(certain)
    assert costs(certain, deadlines, chance=0.8, runs=200) == pytest.approx(costs(certain, deadlines), rel=1e-5)


def test_at_correlation_one_it_is_the_plain_sweep_of_each_tasks_quantile(large):
    padding = stats.triang(1 / 3, -0.1, 0.3).ppf(0.8)
    padded, spread = with_durations(large, lambda m: m + padding), with_durations(large, lambda m: LR(m, m, 0.1, 0.2))
    deadlines = spread_over(padded)
    assert costs(spread, deadlines, chance=0.8, correlation=1) == pytest.approx(costs(padded, deadlines), rel=0.03)


def test_chances_hold_on_other_samples_and_cost_rises(large):
    plans = sweep(large, spread_over(large), chance=0.8).plans
    assert all(each.chance_reached for each in plans)
    assert all(0.785 <= chance_of(large, each) <= 0.85 for each in plans[1::2])
    assert all(np.diff([each.crash_cost for each in plans]) > 0)
