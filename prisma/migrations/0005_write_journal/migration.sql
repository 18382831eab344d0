-- What other writes did while a large one was staged. It is empty at most times, and holds no data.
CREATE TABLE write_journal (
  version text PRIMARY KEY,
  follows text NOT NULL,
  entry text NOT NULL
);
