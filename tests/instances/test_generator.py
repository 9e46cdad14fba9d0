import hashlib
from pathlib import Path

import numpy as np
import pytest
import vrplib

import cvrp
from cvrp.formats.npz.snapshot import content_hash, stored_fields
from cvrp.instances.generated.built_in import SETS
from cvrp.instances.generated.features import largest_mixtures
from cvrp.instances.generated.generator import DEMAND_LAWS, Recipe
from cvrp.testing.cases import in_order


@pytest.mark.parametrize("demands", DEMAND_LAWS)
def test_an_instance_has_the_size_and_route_size_asked_for(demands):
    Path("g.vrp").write_text(Recipe(200, demands=demands, route_size=8).text("g"))
    read = vrplib.read_instance("g.vrp")
    assert len(np.unique(read["node_coord"], axis=0)) == 201
    assert read["capacity"] == max(read["demand"].max(), np.ceil(read["demand"].sum() / 25))


def test_the_depot_stands_where_it_is_asked_to():
    assert Recipe(depot="central").instance("").coordinates[0].tolist() == [500, 500]
    assert Recipe(depot="eccentric").instance("").coordinates[0].tolist() == [0, 0]


def test_clustered_customers_are_nearer_to_each_other():
    def spacing(positions):
        instance = Recipe(200, positions=positions).instance("")
        return np.mean([instance.distance(i, j) for i, (j,) in enumerate(instance.neighbours(1))])

    assert spacing("clustered") < 0.7 * spacing("random")


@pytest.mark.parametrize(
    ("built_in", "digest"), [("demo", "e9d404f33c4fef6e"), ("sample", "aa7b4c737e4cceb0")]
)
def test_a_built_in_set_never_changes(built_in, digest):
    """Stored results name these instances, so they must mean the same in every release."""
    text = "".join(recipe.text(name) for name, recipe in SETS[built_in].items())
    assert hashlib.sha256(text.encode()).hexdigest()[:16] == digest


def random_mixture(seed):
    rng = np.random.default_rng(seed)
    drawn = rng.choice([*cvrp.FEATURES], rng.integers(2, 12), replace=False).tolist()
    return largest_mixtures(drawn)[-1]


MIXTURES = [
    *([name] for name in cvrp.FEATURES),
    *largest_mixtures(cvrp.FEATURES),
    *map(random_mixture, range(20)),
]


@pytest.mark.parametrize(("seed", "features"), list(enumerate(map(",".join, MIXTURES))))
def test_an_instance_has_the_features_asked_for_and_is_easy_to_serve(seed, features):
    instance = Recipe(14, route_size=4, seed=seed, features=features).instance("it")
    assert instance.features >= {*features.split(",")}
    assert cvrp.Solution(instance, in_order(instance)).violations == ()


@pytest.mark.parametrize("other", ["pairs", "trips"])
def test_backhauls_exclude_pairs_and_trips(other):
    with pytest.raises(cvrp.InputError, match="backhauls cannot be combined with pairs or trips"):
        Recipe(features=f"{other},backhauls").instance("it")


def test_the_features_of_a_seed_never_change():
    """The hash was recorded before pairs, trips and their kin were added."""
    features = "durations,depots,dimensions,backhauls,skills,prizes,unserved,closed_roads"
    instance = Recipe(20, features=features).instance("it")
    assert content_hash(stored_fields(instance))[:16] == "3e198c53b75da086"
