-- Storage format 3. A policy without `reliance` counts as touched by every change of vocabulary.
ALTER TABLE policy ADD COLUMN reliance bytea;

ALTER TABLE registry_state
  ADD COLUMN vocabulary_key text NOT NULL DEFAULT '',
  ADD COLUMN wanted_vocabulary_key text NOT NULL DEFAULT '',
  ADD COLUMN vocabulary_switches integer NOT NULL DEFAULT 0,
  ADD COLUMN vocabulary_edits integer NOT NULL DEFAULT 0;

CREATE TABLE vocabulary (
  id serial PRIMARY KEY,
  name text NOT NULL,
  updated_at timestamptz(3) NOT NULL,
  name_count integer NOT NULL,
  is_wanted boolean NOT NULL,
  is_in_force boolean NOT NULL,
  settings text NOT NULL,
  document text,
  statements text NOT NULL
);

CREATE TABLE touched_policy (
  policy_id bigint PRIMARY KEY REFERENCES policy (id) ON DELETE CASCADE ON UPDATE NO ACTION,
  reader_revision smallint NOT NULL DEFAULT 0,
  outcome text
);
