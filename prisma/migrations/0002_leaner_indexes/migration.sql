-- With the ids in the R-tree, a search can list an area without reading the table.
CREATE INDEX simple_rule_area_with_ids ON simple_rule USING gist (area) INCLUDE (meaning_id)
  WHERE area IS NOT NULL;
DROP INDEX simple_rule_area_idx;
ALTER INDEX simple_rule_area_with_ids RENAME TO simple_rule_area_idx;

-- These indexes grow only at their end, so room left in their pages would never be used.
ALTER INDEX document_pkey SET (fillfactor = 100);
ALTER INDEX meaning_pkey SET (fillfactor = 100);
ALTER INDEX policy_pkey SET (fillfactor = 100);
ALTER INDEX policy_document_id_idx SET (fillfactor = 100);
ALTER INDEX policy_tag_policy_id_idx SET (fillfactor = 100);
ALTER INDEX simple_rule_pkey SET (fillfactor = 100);
ALTER INDEX rule_key_meaning_id_idx SET (fillfactor = 100);
