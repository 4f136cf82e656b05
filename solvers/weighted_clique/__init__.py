"""Solvers for the heaviest clique."""

SOLVERS = {
    "auto": "boundbook.solvers.weighted_clique.auto:auto",
    "bron-kerbosch": "boundbook.solvers.weighted_clique.bron_kerbosch:bron_kerbosch",
    "ostergard": "boundbook.solvers.weighted_clique.ostergard:ostergard",
    "tabu": "boundbook.solvers.weighted_clique.tabu:tabu",
    "annealing": "boundbook.solvers.weighted_clique.annealing:annealing",
    "certify": "boundbook.solvers.weighted_clique.certify:certify",
}
