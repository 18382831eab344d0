-- Storage format 2. The default covers what is stored, and what an older server that is still running writes.
ALTER TABLE policy
  ADD COLUMN reader_revision smallint NOT NULL DEFAULT 1,
  ADD COLUMN tried_revision smallint NOT NULL DEFAULT 1;
CREATE INDEX policy_tried_revision_idx ON policy (tried_revision);
