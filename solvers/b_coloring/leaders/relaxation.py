"""Refutes a choice of leaders by weighing all their demands against what the vertices can supply.

Give each demand d a price y[d, b] ≥ 0 for each colour b. A vertex has one colour, so it earns at
most z, its best sum of prices over the demands that list it. A leader's colour costs the sum of
its prices, and an open candidate that becomes a leader also forgoes its own z. If the k cheapest
leaders, no two from a clique of conflicts, cost more than all vertices earn, none will do.

The prices are the duals of an LP, in which x[v, b] is the share of v that has the colour b. They
come from the primal-dual hybrid gradient method with the diagonal steps of Pock and Chambolle, and
carry over from node to node. The colours are the lanes of vector instructions.
"""

from typing import NamedTuple

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.b_coloring.leaders.demands import Demands
from boundbook.solvers.b_coloring.leaders.propagation import (
    LEADER,
    OPEN,
    OUT,
    Domains,
    blame,
    count,
)
from boundbook.solvers.kernels.bits import contains
from boundbook.solvers.kernels.float_lanes import (
    LANES,
    Singles,
    load,
    padded,
    positive_part,
    spread,
    store,
    total,
)
from boundbook.solvers.kernels.jit import hot, inline

MAX_ACTIVE = 200
"""Demands in the LP, the tightest of those whose leaders are all chosen."""
MARGIN = 1e-4
"""Relative to the earnings. A sum of a few hundred positive floats errs by far less."""
PRIMAL_STEP = 0.5
STEPS_PER_CHECK = 4
SHARE, SHARE_AHEAD, COST, IS_LIVE, DEMANDED = range(5)
"""The rows of `Relaxation.by_colour`. A share is the degree to which a candidate is a leader."""
ACTIVE, SUPPLIERS, WORK = range(3)
"""The cells of `Relaxation.tally`."""


class Relaxation(NamedTuple):
    need: Singles
    """[d, b]: how often b must appear in the list of d, beyond the leader b itself."""
    price: Singles
    x: Singles
    x_ahead: Singles
    """Twice the new x less the old."""
    may_take: Singles
    """[v, b]: 1 or 0."""
    best_earned: Singles
    """By vertex and lane: the most that it earns from a colour in that lane."""
    by_colour: Singles
    vertex_price: Floats
    """The duals of the rows that give a vertex one colour, and last that of k leaders."""
    earnings: Floats
    clique_price: Floats
    by_clique: Floats
    """Two rows of scratch."""
    active: Ints
    suppliers: Ints
    """The vertices in the active lists that are no leaders."""
    listings: Ints
    """[v]: how many active demands list v, and then these."""
    tally: Ints


def new_relaxation(demands: Demands, candidates: int) -> Relaxation:
    n, rows = len(demands.adjacent), len(demands.times)
    need = padded(rows, candidates)
    need[:, :candidates] = demands.times[:, None]
    demand = np.repeat(np.arange(rows), np.diff(demands.start))
    is_candidate = demands.listed < candidates
    np.subtract.at(need, (demand[is_candidate], demands.listed[is_candidate]), 1)
    return Relaxation(
        need=need,
        price=padded(rows, candidates),
        x=padded(n, candidates),
        x_ahead=padded(n, candidates),
        may_take=padded(n, candidates),
        best_earned=padded(n, LANES),
        by_colour=padded(5, candidates),
        vertex_price=np.zeros(n + 1),
        earnings=np.zeros(n),
        clique_price=np.zeros(candidates),
        by_clique=np.zeros((2, candidates)),
        active=np.zeros(MAX_ACTIVE, np.int64),
        suppliers=np.zeros(n + 1, np.int64),
        listings=np.zeros((n, 1 + 2 * MAX_ACTIVE), np.int64),
        tally=np.zeros(3, np.int64),
    )


@hot
def weigh(demands: Demands, domains: Domains, lp: Relaxation, status: Ints, steps: int) -> bool:
    """Put out the candidates that cost too much, and say if the node may still have a solution."""
    _set_up(demands, domains, lp, status)
    for step in range(steps if lp.tally[ACTIVE] else 0):
        _step_colours(lp, demands.k)
        if step % STEPS_PER_CHECK == 0 and not _is_affordable(
            lp, domains.clique, status, demands.k
        ):
            _blame_by_price(demands, domains, lp)
            return False
        _step_shares(lp, domains.clique, status, demands.k)
        _step_prices(demands, lp)
    return True


@inline
def _set_up(demands: Demands, domains: Domains, lp: Relaxation, status: Ints) -> None:
    for vertex in lp.suppliers[: lp.tally[SUPPLIERS]]:
        lp.listings[vertex, 0], lp.earnings[vertex] = 0, 0
        for lane in range(0, lp.x.shape[1], LANES):
            store(lp.x_ahead[vertex], lane, spread(0))
    for colour in range(len(status)):
        lp.by_colour[IS_LIVE, colour], lp.by_colour[DEMANDED, colour] = status[colour] != OUT, 2
    active = suppliers = 0
    for demand in range(len(demands.times)):
        first, second, third = demands.leaders[demand]
        if min(status[first], status[second], status[third]) != LEADER or active == MAX_ACTIVE:
            continue
        lp.active[active] = demand
        active += 1
        for lane in range(0, lp.x.shape[1], LANES):
            demanded = load(lp.by_colour[DEMANDED], lane) + load(lp.need[demand], lane)
            store(lp.by_colour[DEMANDED], lane, demanded)
        for vertex in demands.listed[demands.start[demand] : demands.start[demand + 1]]:
            if vertex >= len(status) or status[vertex] != LEADER:
                lp.suppliers[suppliers] = vertex
                suppliers += lp.listings[vertex, 0] == 0
                lp.listings[vertex, 0] += 1
                lp.listings[vertex, lp.listings[vertex, 0]] = demand
    lp.tally[ACTIVE], lp.tally[SUPPLIERS] = active, suppliers
    for colour in range(len(status)):
        allowed, is_live = domains.allowed[colour], status[colour] != OUT
        for vertex in lp.suppliers[:suppliers]:
            lp.may_take[vertex, colour] = is_live & contains(allowed, vertex) & (vertex != colour)


@inline
def _step_colours(lp: Relaxation, k: int) -> None:
    """Move x and the vertices' prices, and work out the earnings at the demands' prices."""
    for vertex in lp.suppliers[: lp.tally[SUPPLIERS]]:
        listings = lp.listings[vertex, 0]
        step, rent = spread(PRIMAL_STEP / (listings + 1)), spread(lp.vertex_price[vertex])
        best = used = spread(0)
        for lane in range(0, lp.x.shape[1], LANES):
            earned = spread(0)
            for demand in lp.listings[vertex, 1 : listings + 1]:
                earned = earned + load(lp.price[np.uint64(demand)], lane)
            may_take, old = load(lp.may_take[vertex], lane), load(lp.x[vertex], lane)
            new = positive_part(old + step * (earned - rent)) * may_take
            store(lp.x[vertex], lane, new)
            store(lp.x_ahead[vertex], lane, new + new - old)
            best, used = best + positive_part(earned * may_take - best), used + new + new - old
        store(lp.best_earned[vertex], 0, best)
        leads = lp.by_colour[SHARE, vertex] if vertex < len(lp.clique_price) else 0.0
        excess = (total(used) + leads - 1) * (1 / (k * PRIMAL_STEP))
        lp.vertex_price[vertex] = max(0.0, lp.vertex_price[vertex] + excess)
        lp.tally[WORK] += (listings + 4) * lp.x.shape[1] // LANES
    for lane in range(0, lp.x.shape[1], LANES):
        cost = spread(0)
        for demand in lp.active[: lp.tally[ACTIVE]]:
            cost = cost + load(lp.price[demand], lane) * load(lp.need[demand], lane)
        store(lp.by_colour[COST], lane, cost)


@inline
def _step_shares(lp: Relaxation, clique: Ints, status: Ints, k: int) -> None:
    """Move the shares, and the prices of having k leaders and one at most from each clique."""
    rows, shares, undecided = lp.by_colour, 0.0, 0
    members, clique_shares = lp.by_clique[0], lp.by_clique[1]
    for first in range(len(status)):
        members[first] = clique_shares[first] = 0
    for colour in range(len(status)):
        new = ahead = 1.0 if status[colour] == LEADER else 0.0
        if status[colour] == OPEN:
            rent = lp.vertex_price[colour] if lp.listings[colour, 0] else 0.0
            gain = lp.vertex_price[-1] - rows[COST, colour] - rent - lp.clique_price[clique[colour]]
            old = rows[SHARE, colour]
            new = min(1.0, max(0.0, old + PRIMAL_STEP * gain / rows[DEMANDED, colour]))
            ahead = 2 * new - old
            members[clique[colour]] += 1
            clique_shares[clique[colour]] += ahead
            undecided += 1
        rows[SHARE, colour], rows[SHARE_AHEAD, colour] = new, ahead
        shares += ahead
    for first in range(len(status)):
        if members[first] > 1:
            excess = (clique_shares[first] - 1) / (members[first] * PRIMAL_STEP)
            lp.clique_price[first] = max(0.0, lp.clique_price[first] + excess)
        elif members[first]:
            lp.clique_price[first] = 0
    if undecided:
        lp.vertex_price[-1] = max(0.0, lp.vertex_price[-1] + (k - shares) / undecided / PRIMAL_STEP)


@inline
def _step_prices(demands: Demands, lp: Relaxation) -> None:
    for demand in lp.active[: lp.tally[ACTIVE]]:
        listed = demands.listed[demands.start[demand] : demands.start[demand + 1]]
        step = spread(1 / (PRIMAL_STEP * len(listed)))
        for lane in range(0, lp.x.shape[1], LANES):
            # Two sums, because each addition waits for the one before.
            lacking = load(lp.by_colour[SHARE_AHEAD], lane) * load(lp.need[demand], lane)
            shown = load(lp.x_ahead[np.uint32(listed[-1])], lane) if len(listed) & 1 else spread(0)
            for half in range(len(listed) >> 1):
                lacking = lacking - load(lp.x_ahead[np.uint32(listed[np.uint64(2 * half)])], lane)
                shown = shown + load(lp.x_ahead[np.uint32(listed[np.uint64(2 * half + 1)])], lane)
            price = positive_part(load(lp.price[demand], lane) + step * (lacking - shown))
            store(lp.price[demand], lane, price * load(lp.by_colour[IS_LIVE], lane))


@inline
def _is_affordable(lp: Relaxation, clique: Ints, status: Ints, k: int) -> bool:
    """The test of the module's docstring, which holds for any prices."""
    budget, cheapest, ranked = 1e-6, lp.by_clique[0], lp.by_clique[1]
    for vertex in lp.suppliers[: lp.tally[SUPPLIERS]]:
        most = lp.best_earned[vertex, 0]
        for lane in range(1, LANES):
            most = max(most, lp.best_earned[vertex, lane])
        lp.earnings[vertex] = most
        budget += most * (1 + MARGIN)
    for first in range(len(status)):
        cheapest[first] = np.inf
    for colour in range(len(status)):
        if status[colour] == LEADER:
            budget -= _cost(lp, colour)
        elif status[colour] == OPEN:
            cheapest[clique[colour]] = min(cheapest[clique[colour]], _cost(lp, colour))
    wanted = k - count(status, LEADER)
    if _rank_finite(cheapest, ranked) < wanted:
        return False
    for cost in ranked[:wanted]:
        budget -= cost
    for colour in range(len(status) if wanted and budget >= 0 else 0):
        # It would take the place of the choice from its own clique, or else of the dearest.
        replaced = min(cheapest[clique[colour]], ranked[wanted - 1])
        if status[colour] == OPEN and _cost(lp, colour) > replaced + budget:
            status[colour] = OUT
    return budget >= 0


@inline
def _cost(lp: Relaxation, colour: int) -> float:
    return lp.by_colour[COST, colour] + lp.earnings[colour]  # type: ignore[no-any-return]


@inline
def _rank_finite(values: Floats, ranked: Floats) -> int:
    """Sort the finite values into `ranked` by insertion, and count them."""
    finite = 0
    for value in values:
        if value < np.inf:
            place = finite
            while place and ranked[place - 1] > value:
                ranked[place] = ranked[place - 1]
                place -= 1
            ranked[place] = value
            finite += 1
    return finite


@inline
def _blame_by_price(demands: Demands, domains: Domains, lp: Relaxation) -> None:
    costs = 1e-9
    for cost in lp.by_colour[COST]:
        costs += cost
    for demand in lp.active[: lp.tally[ACTIVE]]:
        prices = spread(0)
        for lane in range(0, lp.x.shape[1], LANES):
            prices = prices + load(lp.price[demand], lane) * load(lp.need[demand], lane)
        blame(demands, domains, demand, 3 * total(prices) / costs)
