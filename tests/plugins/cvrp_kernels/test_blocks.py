import numpy as np
from hypothesis import given
from scipy.stats import chisquare

from cvrp import Instance
from cvrp.compiled import kernel
from cvrp_kernels.giant_tour import order_crossover
from cvrp_kernels.random_stream import below, new_stream, uniform
from cvrp_kernels.tour_search import shorten_tour
from tests import oracles
from tests.examples import instances


def test_order_crossover_keeps_a_stretch_and_goes_on_in_the_donors_order():
    child = np.zeros(6, np.int64)
    keeper, donor = np.array([1, 2, 3, 4, 5, 6]), np.array([6, 4, 2, 5, 3, 1])
    order_crossover(keeper, donor, 2, 3, child, np.zeros(7, np.bool_))
    assert child.tolist() == [2, 5, 3, 4, 1, 6]


def test_the_stream_is_splitmix64():
    # The generator's first word from state 0 is 0xE220A8397B1DCDAF.
    assert (
        kernel(lambda s: uniform(s))(np.zeros(1, np.uint64)) == (0xE220A8397B1DCDAF >> 11) / 2**53
    )


def test_whole_numbers_are_drawn_evenly():
    stream = new_stream(np.random.default_rng(0))
    draw = kernel(lambda s: below(s, 7))
    counts = np.bincount([draw(stream) for _ in range(7000)])
    assert len(counts) == 7
    assert chisquare(counts).pvalue > 0.01


@given(instances(1, 25, limits=[False]))
def test_a_shortened_tour_holds_everyone_and_is_no_longer(instance):
    plain = oracles.Plain(instance)
    tour = shorten_tour(instance.problem, instance.neighbours(5), np.array(plain.customers))
    assert sorted(tour) == plain.customers
    assert plain.length(tour) <= plain.length(plain.customers) + 1e-9


def test_a_shuffled_tour_of_a_circle_is_shortened_to_the_polygon():
    angles = 2 * np.pi * np.arange(30) / 30
    circle = Instance.from_coordinates(np.c_[np.cos(angles), np.sin(angles)], [0] + [1] * 29, 29)
    shuffled = np.random.default_rng(0).permutation(29) + 1
    tour = shorten_tour(circle.problem, circle.neighbours(28), shuffled)
    assert list(tour) in (list(range(1, 30)), list(range(29, 0, -1)))
