"""Maximum independent set: Pereira's methods, and a portfolio behind reductions."""

SOLVERS = {
    "auto": "boundbook.solvers.independent_set.auto:auto",
    "mip": "boundbook.solvers.independent_set.mip:mip",
    "relax-and-cut": "boundbook.solvers.independent_set.relax_and_cut:relax_and_cut",
    "relax-and-cut-mip": "boundbook.solvers.independent_set.relax_and_cut_mip:relax_and_cut_mip",
    "tabu": "boundbook.solvers.independent_set.tabu:tabu",
    "certify": "boundbook.solvers.independent_set.certify:certify",
}
