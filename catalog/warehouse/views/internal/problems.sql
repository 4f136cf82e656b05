-- What the views know of each problem. Its optimum is that of the problem `question`, which is
-- asked of the graph's complement where `on_complement` is set.
SELECT *, bool_or(on_complement) OVER (PARTITION BY question) AS has_complementary_form
FROM stored.built_in_problems
