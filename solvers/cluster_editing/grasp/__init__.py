"""GRASP: greedy construction, local search and set-partitioning refinement."""
