"""Maximum clique."""

SOLVERS = {
    "auto": "boundbook.solvers.clique.auto:auto",
    "tabu": "boundbook.solvers.clique.tabu:tabu",
    "annealing": "boundbook.solvers.clique.annealing:annealing",
    "certify": "boundbook.solvers.clique.certify:certify",
}
