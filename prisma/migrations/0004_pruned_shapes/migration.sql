-- Servers keep the rules of rare shapes in memory, and load them again when this number changes.
ALTER TABLE registry_state ADD COLUMN index_revision integer NOT NULL DEFAULT 0;

-- From now on a shape goes with its last rule.
DELETE FROM shape WHERE NOT EXISTS (SELECT FROM simple_rule WHERE shape_id = shape.id);
