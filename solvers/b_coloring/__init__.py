"""b-colouring: Belo's enumeration, two integer programs, a heuristic, and proofs by search."""

SOLVERS = {
    "auto": "boundbook.solvers.b_coloring.auto:auto",
    "full-enum": "boundbook.solvers.b_coloring.full_enum:full_enum",
    "solve-max": "boundbook.solvers.b_coloring.solve_max:solve_max",
    "mip": "boundbook.solvers.b_coloring.mip:mip",
    "heuristic": "boundbook.solvers.b_coloring.heuristic:heuristic",
    "certify": "boundbook.solvers.b_coloring.certify:certify",
}
