"""Subset-row cuts: of the clusters that hold two or more of three groups, at most one is chosen.

See Jepsen, Petersen, Spoorendonk and Pisinger, "Subset-row inequalities applied to the
vehicle-routing problem with time windows".
"""

import numpy as np

from boundbook.solvers.arrays import Bools, Floats, Ints

VIOLATION = 0.03
CANDIDATES_PER_GROUP = 40
CUTS_PER_GROUP = 3
"""In one round, a group is in no more new triples than this, which spreads them out."""


def holds_two(clusters: Bools, triples: Ints) -> Bools:
    """For each cluster and each triple, whether the cluster is in the triple's row."""
    first, second, third = (clusters[:, column] for column in triples.T)
    held: Bools = (first & second) | (third & (first | second))
    return held


def violated_triples(clusters: Bools, shares: Floats) -> Ints:
    """Triples whose rows the shares of the clusters violate, the worst first."""
    members = clusters.astype(float)
    together = (members.T * shares) @ members
    found = [_led_by(first, members, shares, together) for first in range(len(together))]
    triples, loads = map(np.concatenate, zip(*found, strict=True))
    uses, chosen = [0] * len(together), []
    for triple in triples[np.argsort(-loads, kind="stable")].tolist():
        if all(uses[group] < CUTS_PER_GROUP for group in triple):
            chosen.append(triple)
            for group in triple:
                uses[group] += 1
    return np.array(chosen, np.int64).reshape(-1, 3)


def _led_by(first: int, members: Floats, shares: Floats, together: Floats) -> tuple[Ints, Floats]:
    """The most violated triples whose lowest group is `first`, and their left-hand sides."""
    # Two of the three pairs never exceed 1 by themselves, so all three must be present.
    near = first + 1 + np.flatnonzero(together[first, first + 1 :] > VIOLATION)
    rows = members[:, first] > 0
    held = members[np.ix_(rows, near)]
    pairs = together[np.ix_(near, near)] + np.add.outer(*2 * [together[first, near]])
    loads = np.triu(pairs - 2 * (held.T * shares[rows]) @ held, 1)
    second, third = np.nonzero(loads > 1 + VIOLATION)
    worst = np.argsort(-loads[second, third], kind="stable")[:CANDIDATES_PER_GROUP]
    second, third = second[worst], third[worst]
    triples = np.column_stack([np.full(len(worst), first), near[second], near[third]])
    return triples, loads[second, third]
