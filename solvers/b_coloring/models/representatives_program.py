"""The representatives model in HiGHS: Belo's (5.1) to (5.6), corrected."""

import numpy as np

from boundbook.solvers.arrays import Floats, Ints
from boundbook.solvers.b_coloring.models.program_size import check_size, new_program
from boundbook.solvers.b_coloring.models.representatives import Representatives, model_size
from boundbook.solvers.context import Context
from boundbook.solvers.graph import Graph
from boundbook.solvers.lp.model import Ending, add_rows, solve_mip
from boundbook.solvers.lp.rows import Rows


class RepresentativesProgram:
    """Maximises the number of b-vertices. It is left unfinished if the deadline falls first."""

    def __init__(self, graph: Graph, context: Context) -> None:
        everyone = np.arange(graph.n)
        check_size(size := model_size(graph, everyone))
        self._context = context
        self._x = x = Representatives(graph, everyone)
        self.costs = x.b_vertex_count()
        self.model = new_program(context, self.costs, size)
        add_rows(self.model, x.colours_taken(), lower=1, upper=1)
        for colour in range(graph.n):
            if context.expired:
                return
            clashes, in_use = x.clashes(colour), (-1, x.is_b_vertex[colour])
            in_no_clash = np.setdiff1d(x.members(colour), clashes)
            for rows in (
                Rows.from_terms(x.count, (1, clashes[:, 0]), (1, clashes[:, 1]), in_use, upper=0),
                Rows.from_terms(x.count, (1, in_no_clash), in_use, upper=0),
                x.sightings(colour),
            ):
                add_rows(self.model, rows.matrix, upper=rows.upper)

    def colouring(self, values: Floats) -> Ints:
        return self._x.colouring(values > 0.5)

    def test(self, b_vertices: Ints) -> tuple[Ending, Ints | None]:
        """Solve with exactly these b-vertices."""
        n, columns = self._x.graph.n, self._x.is_b_vertex.astype(np.int32)
        if n == 0:
            return "optimal", np.zeros(0, np.int64)
        fixed = np.zeros(n)
        fixed[b_vertices] = 1
        self.model.changeColsBounds(n, columns, fixed, fixed)
        self.model.clearSolver()
        found: list[Floats] = []
        ending = solve_mip(self.model, self._context, found.append)
        return ending, self.colouring(found[-1]) if found else None
