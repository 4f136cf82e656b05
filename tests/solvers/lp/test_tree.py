import math

import pytest

from boundbook.solvers.lp.tree import Tree


class Paths:
    """A binary tree of strings with the given bounds, 0 where none is given."""

    def __init__(self, bounds, height=2):
        self.bounds, self.height, self.visited = bounds, height, []

    def tighten(self, node):
        self.visited.append(node.state)
        yield self.bounds.get(node.state, 0)

    def branch(self, node):
        return [node.state + side for side in "lr"] if node.depth < self.height else []


def search(paths, order="best-first", cutoff=lambda: 10):
    return list(Tree(paths, "", cutoff, order).solve())


@pytest.mark.parametrize(
    ("order", "visited"),
    [
        ("depth-first", ["", "l", "ll", "lr", "r", "rl", "rr"]),
        ("breadth-first", ["", "l", "r", "ll", "lr", "rl", "rr"]),
        ("best-first", ["", "l", "r", "rl", "rr", "ll", "lr"]),
    ],
)
def test_nodes_come_in_the_chosen_order(order, visited):
    paths = Paths({"l": 5, "r": 3} | dict.fromkeys(["ll", "lr", "rl", "rr"], 11))
    bounds = search(paths, order)
    assert paths.visited == visited
    assert bounds == sorted(bounds)
    assert bounds[-1] == math.inf


@pytest.mark.parametrize("order", ["depth-first", "breadth-first", "best-first"])
def test_a_node_that_cannot_be_split_holds_the_bound_down(order):
    assert max(search(Paths({"ll": 4, "lr": 11, "r": 11}), order)) == 4


def test_a_falling_cutoff_closes_nodes_that_wait():
    paths = Paths({"l": 5, "r": 3})
    search(paths, "breadth-first", lambda: 4 if "r" in paths.visited else 10)
    assert paths.visited == ["", "l", "r", "rl", "rr"]
