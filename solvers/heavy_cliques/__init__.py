"""Solvers that enumerate the maximal cliques whose weight reaches a threshold."""

SOLVERS = {
    "auto": "boundbook.solvers.heavy_cliques.auto:auto",
    "bron-kerbosch": "boundbook.solvers.heavy_cliques.bron_kerbosch:bron_kerbosch",
    "ostergard": "boundbook.solvers.heavy_cliques.ostergard:ostergard",
    "tabu": "boundbook.solvers.heavy_cliques.tabu:tabu",
    "annealing": "boundbook.solvers.heavy_cliques.annealing:annealing",
}
