-- A rule that contains a query needs no flag, or one of the query's. Keys list the latter.
CREATE INDEX simple_rule_unflagged_idx ON simple_rule (shape_id, meaning_id) WHERE flags = '{}';
