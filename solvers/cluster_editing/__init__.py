"""Cluster editing, into exactly p clusters or any number."""

SOLVERS = {
    "annealing": "boundbook.solvers.cluster_editing.annealing.solver:annealing",
    "auto": "boundbook.solvers.cluster_editing.auto:auto",
    "branch-and-cut": "boundbook.solvers.cluster_editing.branch_and_cut:branch_and_cut",
    "branch-and-price": "boundbook.solvers.cluster_editing.branch_and_price:branch_and_price",
    "certify": "boundbook.solvers.cluster_editing.certificate.solver:certify",
    "grasp": "boundbook.solvers.cluster_editing.grasp.solver:grasp",
    "sdp": "boundbook.solvers.cluster_editing.sdp.solver:sdp",
}
