-- Our best bounds beside the published ones, for each instance in the catalogue that has either.
SELECT * EXCLUDE (listed) FROM internal.all_bounds WHERE listed
