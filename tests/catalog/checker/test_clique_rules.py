"""Whatever the checker accepts for cliques, independent sets and b-colourings must be true."""

import gzip
import random
from pathlib import Path

import numpy as np
import pytest

from boundbook.catalog.checker import Refusal, check
from boundbook.catalog.checker.cliques import _funnel, _unconfined
from boundbook.solvers.graph import Graph
from tests.support.brute_force import optima
from tests.support.certificates import certified, mutated, packed, plain, written
from tests.support.graphs import random_graph


def accepted_bound(graph, certificate):
    try:
        return check(plain(graph), certificate).bound
    except Refusal:
        return None


def optimum_of(problem, graph):
    return optima(problem, graph)[0][1]


def changed(graph, rng):
    """The graph with a few pairs switched, and perhaps a heavier vertex."""
    matrix, weights = graph.matrix(), graph.weights.copy()
    for _ in range(rng.randint(1, 3)):
        u, v = sorted(rng.sample(range(graph.n), 2))
        matrix[u, v] ^= True
    weights[rng.randrange(graph.n)] += rng.choice([0, 1, 5])
    return Graph.from_matrix(matrix, weights)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "n", "density"),
    [
        ("clique", 16, 0.55),
        ("weighted-clique", 13, 0.55),
        ("independent-set", 10, 0.35),
        ("independent-set", 18, 0.4),
        ("b-coloring", 6, 0.6),
    ],
)
def test_mutations_establish_nothing_false(problem, n, density):
    """Certificates are tight, so a changed graph or a lowered claim is often false."""
    rng, verdicts = random.Random(0), set()
    for seed in range(15):
        graph = random_graph(n, density, seed, max_weight=9)
        proof = certified(problem, graph).certificates[-1]
        for other in [graph, *(changed(graph, rng) for _ in range(8))]:
            optimum = optimum_of(problem, other)
            for certificate in [proof, *(mutated(proof, rng) for _ in range(25))]:
                bound = accepted_bound(other, certificate)
                assert bound is None or bound >= optimum
                verdicts.add(bound is None)
    assert verdicts == {False, True}


@pytest.mark.slow
def test_random_steps_establish_no_false_bound_on_cliques():
    """The claim is one too low, and the root gets chains and branches that no solver would try."""
    rng = random.Random(0)
    for seed in range(150):
        graph = random_graph(5, 0.5, seed, max_weight=rng.choice([None, 3]))
        claim = optimum_of("weighted-clique", graph) - 1
        for _ in range(40):
            steps, branches = [], 0
            for _ in range(rng.randint(1, 4)):
                chain = rng.choices(range(2), k=rng.randrange(3))
                steps += [rng.randint(1, 3), len(chain), *chain]
                branches += not chain
            body = f"{claim};;0 1 2 3 4;{' '.join(map(str, steps))};" + ";" * branches
            assert accepted_bound(graph, written("weighted-clique", body)) is None


@pytest.mark.slow
def test_an_accepted_reduction_keeps_the_optimum():
    rng, accepted = random.Random(0), 0
    for seed in range(300):
        graph = random_graph(6, 0.45, seed)
        neighbours = {v: set(graph.neighbours(v).tolist()) for v in range(graph.n)}
        for rule in (_funnel, _unconfined) * 15:
            left = {v: set(around) for v, around in neighbours.items()}
            try:
                gain = rule(left, rng.choices(range(6), k=rng.choice([2, 2, 3, 4])))
            except (Refusal, ValueError):
                continue
            edges = [(u, v) for u in left for v in left[u]]
            rest = Graph.from_edges(graph.n, edges).induced(list(left))
            assert gain + optimum_of("independent-set", rest) == optimum_of(
                "independent-set", graph
            )
            accepted += 1
    assert accepted > 300


def test_damaged_bytes_are_refused_or_change_nothing():
    graph, rng = random_graph(14, 0.5), random.Random(0)
    context = certified("clique", graph)
    proof = context.certificates[-1]
    text = gzip.decompress(proof).decode()
    for _ in range(200):
        place = rng.randrange(len(proof))
        damaged = proof[:place] + rng.choice(
            [b"", bytes([rng.randrange(256)]) + proof[place + 1 :]]
        )
        bound = accepted_bound(graph, damaged)
        assert bound is None or bound >= context.value
    for word in ("1.5", "1e3", "x", "9" * 5000, str(2**63)):
        assert accepted_bound(graph, packed(text.replace("\n", f"\n{word} ", 1))) is None


def test_weights_near_the_limit_do_not_overflow():
    graph = plain(Graph.from_edges(3, [(0, 1), (0, 2), (1, 2)]))
    graph = graph._replace(weights=np.full(3, 2**63 - 1))
    with pytest.raises(Refusal, match="neither paid for"):
        check(graph, written("weighted-clique", f"{2**63 - 1};;0 1 2;;"))


def test_the_example_in_the_manual_holds():
    page = (Path(__file__).parents[3] / "docs" / "certificates.md").read_text(encoding="utf-8")
    example = next(block for block in page.split("```\n") if block.startswith("boundbook-cert"))
    cycle = Graph.from_edges(5, [(v, (v + 1) % 5) for v in range(5)])
    assert check(plain(cycle), packed(example)) == ("clique", {}, 2)
