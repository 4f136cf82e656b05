-- Functions that several views and queries share.

-- The same key as `catalog.storage.keys.instance_id`.
CREATE MACRO internal.instance_id(graph_hash, problem, params) AS
    left(sha256(concat_ws(':', graph_hash, problem, params)), 20);

-- What is left of a name without case, punctuation, a file's suffixes, a closing `complement`,
-- and the wrapping of the Jena protein archive. Nothing looser is safe: san200_0.7_1 and
-- san200_0.7_2 are different graphs of one size.
CREATE MACRO internal.name_key(name) AS regexp_replace(
    regexp_replace(
        lower(name),
        '^cost_matrix_component_|(_cutoff_[0-9.]*[0-9]|[-_~. ]complement)?'
        || '(\.(b|clq|wclq|col|mis|cm|gr|graph|mtx|txt|gz))*$',
        '',
        'g'
    ),
    '[-_. ]',
    '_',
    'g'
);

CREATE MACRO internal.says_complement(name) AS regexp_matches(lower(name), '[-_~. ]complement$');

-- From 0, when the bounds meet, to 1, when one is missing.
CREATE MACRO internal.gap(lower, upper) AS CASE
    WHEN lower IS NULL OR upper IS NULL THEN 1
    WHEN lower >= upper THEN 0
    ELSE least(1, (upper::DOUBLE - lower) / greatest(abs(lower), abs(upper)))
END;

-- A score is a value that is turned so that larger is better, and that is the same for all the
-- problems of one question. `sign` is 1 to maximise and -1 to minimise; `total` is what the
-- problem's value is subtracted from, or 0. The limits only keep an absurd bound from overflowing.
CREATE MACRO internal.at_least(figure, least_allowed) AS
    if(figure < least_allowed, least_allowed, figure);

CREATE MACRO internal.score(figure, sign, total) AS
    sign * (internal.at_least(figure, total - 9223372036854775807) - total);

CREATE MACRO internal.figure(score, sign, total) AS
    total - internal.at_least(-sign * score, total - 9223372036854775807);

CREATE MACRO internal.total(subtracted_from, vertices, edges, positive_weight) AS
    CASE subtracted_from
        WHEN 'vertices' THEN vertices
        WHEN 'positive_weight' THEN coalesce(positive_weight, edges)
        ELSE 0
    END;

-- The authors and the year of a citation that starts with the one and ends with the other.
CREATE MACRO internal.short_citation(citation) AS
    regexp_replace(citation, '^([^,]*),.*\b(\d{4})\W*$', '\1 \2');

CREATE MACRO internal.joined(texts) AS nullif(array_to_string(list_sort(texts), '; '), '');
