-- A row for each instance that some run's bound holds for, whether or not it was run itself.
SELECT * EXCLUDE (listed) FROM internal.all_best_bounds WHERE listed
