-- Storage format 1. prisma/schema.prisma describes each table and column.

CREATE TABLE registry_state (
  id integer PRIMARY KEY CHECK (id = 1),
  policies integer NOT NULL,
  distinct_meanings integer NOT NULL,
  distinct_terms integer NOT NULL,
  last_policy_id bigint NOT NULL,
  last_meaning_id bigint NOT NULL,
  last_document_id bigint NOT NULL,
  reindexed_to bigint
);
INSERT INTO registry_state VALUES (1, 0, 0, 0, 0, 0, 0, NULL);

CREATE TABLE document (
  id bigint PRIMARY KEY,
  content text NOT NULL
);

CREATE TABLE catalogue (
  id serial PRIMARY KEY,
  name text COLLATE "C" NOT NULL,
  imported_at timestamptz(3) NOT NULL,
  offer_count integer NOT NULL
);
CREATE UNIQUE INDEX catalogue_name_key ON catalogue (name);

CREATE TABLE meaning (
  id bigint PRIMARY KEY,
  fingerprint bytea NOT NULL,
  encoded text NOT NULL
);
CREATE UNIQUE INDEX meaning_fingerprint_key ON meaning (fingerprint);

CREATE TABLE policy (
  id bigint PRIMARY KEY,
  meaning_id bigint NOT NULL REFERENCES meaning (id),
  document_id bigint NOT NULL REFERENCES document (id),
  registered_at timestamptz(3) NOT NULL,
  submission_key bytea NOT NULL,
  terms_fingerprint bytea NOT NULL,
  details text NOT NULL,
  source text NOT NULL
);
CREATE UNIQUE INDEX policy_submission_key_key ON policy (submission_key);
CREATE INDEX policy_meaning_id_id_idx ON policy (meaning_id, id);
CREATE INDEX policy_terms_fingerprint_id_idx ON policy (terms_fingerprint, id);
CREATE INDEX policy_document_id_idx ON policy (document_id);

CREATE TABLE policy_tag (
  tag bigint NOT NULL,
  policy_id bigint NOT NULL REFERENCES policy (id) ON DELETE CASCADE,
  meaning_id bigint NOT NULL,
  PRIMARY KEY (tag, policy_id)
);
CREATE INDEX policy_tag_tag_meaning_id_policy_id_idx ON policy_tag (tag, meaning_id, policy_id);
CREATE INDEX policy_tag_policy_id_idx ON policy_tag (policy_id);

CREATE TABLE shape (
  id bigint PRIMARY KEY,
  definition text NOT NULL
);

CREATE TABLE simple_rule (
  meaning_id bigint NOT NULL REFERENCES meaning (id) ON DELETE CASCADE,
  shape_id bigint NOT NULL,
  position integer NOT NULL,
  hash bytea NOT NULL,
  allowed int8multirange NOT NULL,
  flags integer[],
  area box,
  PRIMARY KEY (meaning_id, position)
);
CREATE INDEX simple_rule_shape_id_meaning_id_idx ON simple_rule (shape_id, meaning_id);
CREATE INDEX simple_rule_area_idx ON simple_rule USING gist (area);

CREATE TABLE rule_key (
  key bigint NOT NULL,
  meaning_id bigint NOT NULL REFERENCES meaning (id) ON DELETE CASCADE,
  PRIMARY KEY (key, meaning_id)
);
CREATE INDEX rule_key_meaning_id_idx ON rule_key (meaning_id);

CREATE TABLE duplicate_group (
  fingerprint text COLLATE "C" NOT NULL,
  terms_fingerprint text COLLATE "C" NOT NULL,
  sameness text COLLATE "C" NOT NULL,
  rank integer NOT NULL,
  PRIMARY KEY (fingerprint, terms_fingerprint)
);
CREATE INDEX duplicate_group_order_idx
  ON duplicate_group (sameness, rank, fingerprint, terms_fingerprint);
