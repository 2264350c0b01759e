-- Format 1. A released migration never changes; docs/store.md describes the tables.

CREATE TABLE meta (
  name TEXT PRIMARY KEY,
  value NOT NULL
) WITHOUT ROWID;

INSERT INTO meta VALUES ('cache_limit', 64000000), ('cache_bytes', 0);

-- One random token for each change to the molecules. The last names the present state.
CREATE TABLE revisions (
  number INTEGER PRIMARY KEY,
  token TEXT NOT NULL
);

CREATE TABLE labels (
  number INTEGER PRIMARY KEY,
  label TEXT NOT NULL UNIQUE
);

-- Keys rise in order of ingestion and are never used again, so a key also names its trees.
CREATE TABLE molecules (
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL,
  has_own_id INTEGER NOT NULL,
  smiles TEXT NOT NULL,
  canonical TEXT, -- NULL where it equals smiles
  digest INTEGER NOT NULL
);

CREATE INDEX molecules_by_id ON molecules (id);
CREATE INDEX molecules_by_digest ON molecules (digest);

CREATE TABLE trees (
  molecule INTEGER PRIMARY KEY REFERENCES molecules ON DELETE CASCADE,
  packed BLOB NOT NULL,
  checksum INTEGER NOT NULL
);

CREATE TABLE properties (
  number INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  defaults TEXT
);

CREATE TABLE property_values (
  molecule INTEGER NOT NULL REFERENCES molecules ON DELETE CASCADE,
  property INTEGER NOT NULL REFERENCES properties,
  value NOT NULL,
  PRIMARY KEY (molecule, property)
) WITHOUT ROWID;

-- The trees of 16,384 consecutive keys, one row of the filter signatures each.
CREATE TABLE segments (
  number INTEGER PRIMARY KEY,
  revision TEXT NOT NULL,
  molecules INTEGER NOT NULL,
  keys BLOB NOT NULL,
  sizes BLOB NOT NULL,
  checksum INTEGER NOT NULL,
  trees_checksum INTEGER NOT NULL
);

CREATE TABLE signatures (
  segment INTEGER NOT NULL REFERENCES segments ON DELETE CASCADE,
  feature INTEGER NOT NULL,
  checksum INTEGER NOT NULL,
  rows BLOB NOT NULL,
  UNIQUE (segment, feature)
);

-- What is known of one query's trees against stored trees, under one metric and costs.
CREATE TABLE cache (
  number INTEGER PRIMARY KEY,
  scheme TEXT NOT NULL,
  trees TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  checksum INTEGER NOT NULL,
  request TEXT NOT NULL,
  answer TEXT NOT NULL,
  proven BLOB NOT NULL,
  bounds BLOB NOT NULL,
  UNIQUE (scheme, trees)
);

CREATE TRIGGER cache_grows AFTER INSERT ON cache BEGIN
  UPDATE meta SET value = value + new.bytes WHERE name = 'cache_bytes';
END;

CREATE TRIGGER cache_shrinks AFTER DELETE ON cache BEGIN
  UPDATE meta SET value = value - old.bytes WHERE name = 'cache_bytes';
END;

-- Fitted corrections and calibrations. They are dropped whenever the molecules change.
CREATE TABLE models (
  settings TEXT PRIMARY KEY,
  revision TEXT NOT NULL,
  model TEXT NOT NULL
);
