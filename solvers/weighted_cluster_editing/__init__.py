"""Weighted cluster editing and clique partitioning, by the methods of `cluster_editing`."""

SOLVERS = {
    "annealing": "boundbook.solvers.weighted_cluster_editing.annealing:annealing",
    "auto": "boundbook.solvers.weighted_cluster_editing.auto:auto",
    "branch-and-price": (
        "boundbook.solvers.weighted_cluster_editing.branch_and_price:branch_and_price"
    ),
    "certify": "boundbook.solvers.weighted_cluster_editing.certify:certify",
    "sdp": "boundbook.solvers.weighted_cluster_editing.sdp:sdp",
}
