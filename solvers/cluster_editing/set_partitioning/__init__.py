"""Branch-and-price for any weights: a column for each cluster, and subset-row cuts."""
