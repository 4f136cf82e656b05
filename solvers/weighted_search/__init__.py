"""What `heavy-cliques` and `weighted-clique` share.

Every search here looks for cliques heavier than a *floor*. To enumerate, the floor stays one below
the threshold. To maximise, it rises to the weight of each clique found. No sum can overflow: each
weight and bound counts a vertex at most once, and a graph's total weight fits in 63 bits.
"""
