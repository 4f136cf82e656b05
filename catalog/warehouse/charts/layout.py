"""Where the vertices of a small graph are drawn. The same graph always gets the same places."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.graph import Graph

_ROUNDS_OF_PUSHING = 60


def layout(graph: Graph, box: tuple[int, int], room: float, groups: Ints | None = None) -> Floats:
    """Kamada and Kawai's layout, fitted to a box, with about `room` between any two vertices.

    Vertices of different `groups` are held further apart.
    """
    import networkx
    from scipy.sparse.csgraph import shortest_path

    if graph.n < 2:
        return np.tile(np.array(box) / 2, (graph.n, 1))
    hops = shortest_path(graph.matrix(), unweighted=True)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    if groups is not None:
        hops[groups[:, None] != groups] += 1
    # Twins that start on one spot would stay there.
    start = _classical_scaling(hops) + np.random.default_rng(0).uniform(-0.1, 0.1, (graph.n, 2))
    distances = {u: dict(enumerate(row)) for u, row in enumerate(hops.tolist())}
    found = networkx.kamada_kawai_layout(
        networkx.empty_graph(graph.n), distances, dict(enumerate(start))
    )
    places = np.array([found[vertex] for vertex in range(graph.n)])
    places -= (places.min(axis=0) + places.max(axis=0)) / 2
    scales = (np.array(box) - room) / np.maximum(np.ptp(places, axis=0), 1e-9)
    places = places * np.minimum(scales, 1.3 * scales.min()) + np.array(box) / 2
    return _pushed_apart(places, box, room)


def _classical_scaling(distances: Floats) -> Floats:
    """A start from which the layout does not fold over itself, with its long side across."""
    centring = np.eye(len(distances)) - 1 / len(distances)
    values, vectors = np.linalg.eigh(-centring @ distances**2 @ centring / 2)
    places: Floats = vectors[:, [-1, -2]] * np.sqrt(np.abs(values[[-1, -2]]))
    return places


def _pushed_apart(places: Floats, box: tuple[int, int], room: float) -> Floats:
    for _ in range(_ROUNDS_OF_PUSHING):
        offsets = places[:, None] - places
        distances = np.maximum(np.linalg.norm(offsets, axis=2, keepdims=True), 1e-9)
        pushes = (offsets / distances * np.maximum(room - distances, 0)).sum(axis=1)
        places = np.clip(places + pushes / 3, room / 2, np.array(box) - room / 2)
    return places
