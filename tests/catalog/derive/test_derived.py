"""Derived and random graphs, against networkx and against pinned hashes."""

import networkx as nx
import numpy as np
import pytest
from sqlalchemy import select

from boundbook.catalog.common.errors import BoundbookError, UsageError
from boundbook.catalog.derive import check_derivation, check_generation, derive, generate
from boundbook.catalog.derive.draws import Draws
from boundbook.catalog.graphs.interchange import from_networkx
from boundbook.catalog.graphs.names import load_graph, load_labels, select_names
from boundbook.catalog.storage import schema
from boundbook.solvers.graph import Graph
from tests.support.graphs import to_networkx
from tests.support.records import Records

NETWORK = nx.relabel_nodes(nx.gnm_random_graph(30, 28, seed=1), lambda node: f"v{node}")
nx.set_node_attributes(NETWORK, dict(NETWORK.degree), "weight")


def network_of(database, name):
    with database.read() as connection:
        return to_networkx(
            load_graph(connection, name.graph_hash), load_labels(connection, name.id)
        )


def store(database):
    graph, labels = from_networkx(NETWORK)
    return Records(database).graph("g", graph, labels=labels)


def test_a_complement_has_its_lineage_and_is_derived_once(any_database):
    parent = store(any_database)
    (child,) = derive(any_database, "complement", [parent], {})
    assert str(child) == "c/g~complement"
    assert nx.utils.edges_equal(network_of(any_database, child).edges, nx.complement(NETWORK).edges)
    assert derive(any_database, "complement", [parent], {}) == [child]
    with any_database.read() as connection:
        lineage = connection.execute(select(schema.derivations)).all()
    assert lineage == [(child.id, parent.id, "complement", "{}")]
    assert derive(any_database, "complement", [child], {})[0].graph_hash == parent.graph_hash


def test_labels_and_weights_follow_their_vertices(database):
    parent = store(database)
    components = sorted(nx.connected_components(NETWORK), key=len, reverse=True)
    cases = [
        ("shuffle", {"seed": 3}, "g~shuffle-seed3", [NETWORK]),
        ("core", {}, "g~core-k2", [nx.k_core(NETWORK)]),
        ("core", {"k": 1}, "g~core-k1", [nx.k_core(NETWORK, 1)]),
        ("components", {}, "g~components-1", [NETWORK.subgraph(each) for each in components]),
    ]
    for operation, settings, first_name, expected in cases:
        children = derive(database, operation, [parent], settings)
        assert children[0].name == first_name
        assert children[0].graph_hash != parent.graph_hash
        for child, network in zip(children, expected, strict=True):
            assert nx.utils.graphs_equal(network_of(database, child), nx.Graph(network))
    assert derive(database, "core", [parent], {"k": 9}) == []


def test_the_usual_weights_start_at_2(database):
    parent = Records(database).graph("g", Graph.from_edges(201, []))
    (child,) = derive(database, "weights", [parent], {})
    weights = [weight for _, weight in network_of(database, child).nodes(data="weight")]
    assert (child.name, weights) == ("g~weights", [*range(2, 201), 1, 2])


def test_a_complement_beyond_the_limit_does_not_stop_the_others(database):
    parents = [Records(database).graph("big", Graph.from_edges(30_000, [])), store(database)]
    with pytest.raises(BoundbookError, match=r"c/big: complement: 449,985,000 edges .* limit"):
        derive(database, "complement", parents, {})
    assert [name.name for name in select_names(database, ["*~*"])] == ["g~complement"]


def test_a_seed_gives_the_same_graph_for_ever(database):
    made = [
        generate(database, f, {"seed": "7"})[0]
        for f in ("gnp", "planted-clique", "planted-clusters")
    ]
    made += [derive(database, name, made[:1], {"seed": 7})[0] for name in ("shuffle", "weights")]
    assert {name.name: name.graph_hash[:12] for name in made} == {
        "gnp-n100-p0.5-seed7": "4ceecbcf3124",
        "planted-clique-n100-p0.5-size20-seed7": "4f9ad8cefd31",
        "planted-clusters-n100-clusters5-in0.9-out0.05-seed7": "6d2e15166d3c",
        "gnp-n100-p0.5-seed7~shuffle-seed7": "38fdbce50b18",
        "gnp-n100-p0.5-seed7~weights-seed7": "aff38e398d99",
    }


@pytest.mark.parametrize("p", [0, 1e-4, 0.1, 0.5, 0.99, 1])
def test_each_pair_has_its_probability(p):
    chosen = Draws(0).subset(200_000, p)
    assert (np.diff(chosen) > 0).all()
    for count, expected in ((len(chosen), p), (np.count_nonzero(np.diff(chosen) == 1) + 1, p * p)):
        assert (
            abs(count - 200_000 * expected) <= 1 + 8 * (200_000 * expected * (1 - expected)) ** 0.5
        )


def test_what_is_planted_is_there():
    def build(family, **settings):
        return to_networkx(check_generation(family, settings).build())

    assert max(map(len, nx.find_cliques(build("planted-clique", n=60, p=0.1, size=12)))) == 12
    inside = build("planted-clusters", n=11, clusters=3, p_in=1, p_out=0)
    assert sorted(map(len, nx.find_cliques(inside))) == [3, 4, 4]
    between = build("planted-clusters", n=11, clusters=3, p_in=0, p_out=1)
    assert sorted(map(len, nx.find_cliques(nx.complement(between)))) == [3, 4, 4]
    assert [build("gnp", n=n, p=1).size() for n in (0, 1, 2, 9)] == [0, 0, 1, 36]


@pytest.mark.parametrize(
    ("check", "name", "settings"),
    [
        (check_generation, "gnq", {}),
        (check_generation, "gnp", {"p": "2"}),
        (check_generation, "gnp", {"seed": "1,2"}),
        (check_generation, "planted-clique", {"n": 5}),
        (check_derivation, "complement", {"seed": 1}),
    ],
)
def test_wrong_settings_are_a_wrong_call(check, name, settings):
    with pytest.raises(UsageError):
        check(name, settings)
