"""A lower bound for cluster editing, with or without edge weights and p.

X(u, v) is 1 if u and v share a cluster, and otherwise 0. Sums run over all ordered pairs and over
u = v, so they count each pair twice.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from boundbook.catalog.checker.reading import INFINITE, Lines, PlainGraph, require

LEAF, FORCE, BRANCH = range(3)
MAX_PART = 2**11
MAX_WAITING_PAIRS = 2**25
MAX_MAGNITUDE = 2**61
"""No sum in NumPy has terms whose sizes add up to more than twice this."""

Integers = NDArray[np.int64]
Pairs = NDArray[np.bool_]


class Grouping(NamedTuple):
    """The partitions of some groups of vertices into `fewest` to `most` clusters.

    None of them joins two groups that are `apart`. Each costs offset + Σ costs·X / 2.
    """

    offset: int
    costs: Integers
    apart: Pairs
    fewest: int
    most: int


def unweighted_editing_bound(graph: PlainGraph, lines: Lines, p: int | None = None) -> int:
    return editing_bound(graph._replace(pairs=None, values=None), lines, p)


def editing_bound(graph: PlainGraph, lines: Lines, p: int | None = None) -> int:
    """No pair costs less than 0, so the bounds of disjoint parts add up. Part 0 is left out."""
    part_of = lines.numbers(count=graph.n)
    sizes: dict[int, int] = defaultdict(int)
    place = []
    for part in part_of:
        place.append(sizes[part])
        sizes[part] += 1
    pairs = graph.edges if graph.pairs is None else graph.pairs
    values = [1] * len(pairs) if graph.values is None else graph.values.tolist()
    listed = defaultdict(list)
    for (u, v), value in zip(pairs.tolist(), values, strict=True):
        if part_of[u] == part_of[v]:
            listed[part_of[u]].append((place[u], place[v], value))
    total = 0
    for part in sorted(set(sizes) - {0}):
        size = sizes[part]
        require(size <= MAX_PART, "a part has too many vertices")
        weights = np.full((size, size), -1 if graph.values is None else 0, np.int64)
        np.fill_diagonal(weights, 0)
        first, second, weight = np.array(listed[part], np.int64).reshape(-1, 3).T
        weights[first, second] = weights[second, first] = weight
        # Each vertex outside the part accounts for at most one cluster.
        fewest, most = (1, size) if p is None else (max(1, p - (graph.n - size)), p)
        root = _root(weights, fewest, most)
        total += _tree_bound(_reduced(root, weights) if lines.number(0, 1) else root, lines)
    return total


def _root(weights: Integers, fewest: int, most: int) -> Grouping:
    finite = np.where(np.abs(weights) == INFINITE, 0, weights)
    require(sum(map(abs, finite.ravel().tolist())) <= MAX_MAGNITUDE, "the weights are too large")
    offset = int(np.maximum(finite, 0).sum()) // 2
    root = Grouping(offset, -finite, weights == -INFINITE, fewest, most)
    return _joined(root, weights == INFINITE)


def _reduced(root: Grouping, weights: Integers) -> Grouping:
    """Allow fewer clusters, and join twins. If any number is allowed, part distant pairs."""
    size = len(weights)
    itself = np.eye(size, dtype=np.bool_)
    require(((np.abs(weights) == 1) | itself).all(), "the reductions need weights of 1 and -1")
    near = (weights == 1) | itself
    common = np.array([near[row].sum(axis=0) for row in near])
    twins = (common == common.diagonal()) & (common == common.diagonal()[:, None])
    distant = ~near & (common < 2) & (root.most >= size)
    return _joined(root._replace(apart=distant, fewest=1), twins)


def _joined(node: Grouping, pairs: Pairs) -> Grouping:
    """Merge the groups that `pairs` connect. New groups keep the order of their first members."""
    leader = np.arange(len(pairs))
    for u in np.flatnonzero(pairs.any(axis=1)):
        linked = np.zeros(len(pairs), np.bool_)
        linked[leader[u]] = linked[leader[pairs[u]]] = True
        leader[linked[leader]] = linked.argmax()
    order = np.argsort(leader, kind="stable")
    starts = np.unique(leader[order], return_index=True)[1]

    def added_up(matrix: Integers | Pairs) -> Integers:
        rows = np.add.reduceat(matrix[order], starts, axis=0, dtype=np.int64)
        return np.add.reduceat(rows[:, order], starts, axis=1)

    return node._replace(costs=added_up(node.costs), apart=added_up(node.apart) > 0)


def _tree_bound(root: Grouping, lines: Lines) -> int:
    """Every partition ends in a leaf or is cut off by a ceiling, so the least of them holds."""
    bound, waiting = INFINITE, [root]
    while waiting:
        require(sum(each.apart.size for each in waiting) <= MAX_WAITING_PAIRS, "too deep a tree")
        node, step = waiting.pop(), lines.number(LEAF, BRANCH)
        groups = len(node.costs)
        if step == BRANCH:
            u, v = lines.numbers(0, groups - 1, count=2)
            pair = np.zeros((groups, groups), np.bool_)
            pair[u, v] = pair[v, u] = True
            waiting += [node._replace(apart=node.apart | pair), _joined(node, pair)]
        elif step == FORCE:
            ceiling = lines.number()
            bound = min(bound, ceiling)
            waiting.append(_forced(node, ceiling, *_priced(node, lines)))
        else:
            least, denominator, _ = _priced(node, lines)
            if not _is_empty(node):
                bound = min(bound, -(-least // denominator))
    return bound


def _is_empty(node: Grouping) -> bool:
    groups = len(node.apart)
    if node.apart.diagonal().any() or groups < node.fewest:
        return True
    return groups > node.most and int(node.apart.sum()) == groups * (groups - 1)


def _priced(node: Grouping, lines: Lines) -> tuple[int, int, Integers]:
    """Subtract inequalities from the cost. Return a bound as a fraction, and the reduced costs.

    A partition's numerator is at least the bound's, plus 2|r| for each pair that it treats against
    the sign of its reduced cost r.
    """
    groups = len(node.costs)
    scale, crowding = lines.number(1), lines.number()
    multipliers = lines.numbers()
    lengths = lines.numbers(1, groups, count=len(multipliers))
    members = np.array(lines.numbers(0, groups - 1, count=sum(lengths)), np.int64)
    entries = lines.numbers(-INFINITE, count=sum(lengths))
    dense = [lines.numbers(-INFINITE, count=groups) for _ in range(lines.number(0, groups))]

    # These sums are of Python's integers. The last inequality is that for crowding.
    ends = np.cumsum(lengths, dtype=np.int64).tolist()
    sparse = (entries[end - length : end] for length, end in zip(lengths, ends, strict=True))
    shares = [scale * multiplier for multiplier in multipliers]
    constant, magnitude = 0, scale**2 * (1 + int(np.abs(node.costs).sum()))
    for share, vector in [*zip(shares, sparse, strict=True), *((1, row) for row in dense)]:
        constant += share * _least_squares(abs(sum(vector)), min(node.most, groups))
        magnitude += share * (1 + sum(map(abs, vector))) ** 2
    constant -= scale * crowding * ((groups - node.fewest + 1) ** 2 + node.fewest - 1)
    magnitude += scale * crowding * groups**2
    require(magnitude <= MAX_MAGNITUDE, "the multipliers are too large")

    factor = np.array(dense, np.int64).reshape(-1, groups)
    reduced = scale**2 * node.costs + scale * crowding - factor.T @ factor
    reduced -= _outer_products(groups, shares, lengths, members, np.array(entries, np.int64))
    constant += 2 * scale**2 * node.offset + int(reduced.trace())
    np.fill_diagonal(reduced, 0)
    reduced[node.apart] = 0
    return constant + int(np.minimum(reduced, 0).sum()), 2 * scale**2, reduced


def _least_squares(total: int, count: int) -> int:
    """The least sum of the squares of `count` whole numbers that add up to `total`."""
    each, larger = divmod(total, count)
    return (count - larger) * each**2 + larger * (each + 1) ** 2


def _outer_products(
    groups: int, shares: list[int], lengths: list[int], members: Integers, entries: Integers
) -> Integers:
    """Σ share·a·aᵀ over the sparse vectors a. Entries that name the same group add up."""
    vector_of = np.repeat(np.arange(len(lengths)), np.array(lengths, np.int64))
    weighted = np.array(shares, np.int64)[vector_of] * entries
    total = np.zeros(groups * groups, np.int64)
    for gap in range(1, max(lengths, default=0)):
        at = np.flatnonzero(vector_of[:-gap] == vector_of[gap:])
        np.add.at(total, members[at] * groups + members[at + gap], weighted[at] * entries[at + gap])
    square = total.reshape(groups, groups) + total.reshape(groups, groups).T
    np.add.at(square, (members, members), weighted * entries)
    return square


def _forced(
    node: Grouping, ceiling: int, least: int, denominator: int, reduced: Integers
) -> Grouping:
    """Make each choice whose opposite costs at least `ceiling`."""
    room = min(max((denominator * (ceiling - 1) - least) // 2, -1), INFINITE)
    to_join, to_part = np.maximum(reduced, 0), np.maximum(-reduced, 0)
    third_to_join = np.where(node.apart, INFINITE, to_join)
    joining, parting = np.zeros_like(reduced), np.zeros_like(reduced)
    for u, row in enumerate(to_part):
        # Either u leaves w, or v is with w just if it is with u.
        thirds = np.flatnonzero(row)
        joining[u] = np.minimum(row[thirds, None], third_to_join[thirds]).sum(axis=0)
        parting[u] = np.minimum(row[thirds, None], to_part[thirds]).sum(axis=0)
    apart = node.apart | (to_join + joining + joining.T > room)
    return _joined(node._replace(apart=apart), to_part + parting > room)
