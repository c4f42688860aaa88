-- +goose Up

-- "CUTP", so that cutplan never takes another program's database for its own.
PRAGMA application_id = 1129665616;

-- The log. Everything but the tokens and the idempotency keys follows from it.
CREATE TABLE events (
    position INTEGER PRIMARY KEY, -- from 1, with no gaps
    line     TEXT    NOT NULL,
    revision INTEGER NOT NULL,    -- within the line, from 1
    type     TEXT    NOT NULL,
    schema   INTEGER NOT NULL,    -- the version of the form of data
    at       TEXT    NOT NULL,    -- UTC, and never earlier than the event before
    actor    TEXT    NOT NULL,
    cause    TEXT    NOT NULL,
    data     TEXT    NOT NULL,
    hash     TEXT    NOT NULL     -- SHA-256 of the hash before and the columns above
) STRICT;

CREATE INDEX events_by_line ON events (line);

-- +goose StatementBegin
CREATE TRIGGER events_no_update BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'events are never updated'); END;
-- +goose StatementEnd

-- +goose StatementBegin
CREATE TRIGGER events_no_delete BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'events are never deleted'); END;
-- +goose StatementEnd

-- INSERT OR REPLACE would delete a row without firing the trigger above.
-- +goose StatementBegin
CREATE TRIGGER events_no_replace BEFORE INSERT ON events
WHEN EXISTS (SELECT 1 FROM events WHERE position = NEW.position)
BEGIN SELECT RAISE(ABORT, 'events are never replaced'); END;
-- +goose StatementEnd

-- Lines, orders, pieces, stock, plan versions and runs, as the API lists them.
-- Rows may be deleted: a scheduled run writes them again.
CREATE TABLE projections (
    line   TEXT    NOT NULL,
    kind   TEXT    NOT NULL,
    parent TEXT    NOT NULL,
    rank   INTEGER NOT NULL,
    id     TEXT    NOT NULL,
    state  TEXT    NOT NULL,
    data   TEXT    NOT NULL,
    PRIMARY KEY (line, kind, parent, rank)
) STRICT, WITHOUT ROWID;

CREATE INDEX projections_by_id ON projections (line, kind, id);

-- States that save replaying from the start. Rows may be deleted.
CREATE TABLE snapshots (
    line     TEXT    NOT NULL,
    position INTEGER NOT NULL,
    version  INTEGER NOT NULL, -- of the plan
    data     BLOB    NOT NULL,
    PRIMARY KEY (line, position)
) STRICT;

CREATE TABLE idempotency (
    actor       TEXT    NOT NULL,
    key         TEXT    NOT NULL,
    fingerprint TEXT    NOT NULL,
    at          TEXT    NOT NULL,
    refused     INTEGER NOT NULL, -- 1: answer is the message of a conflict
    answer      BLOB    NOT NULL,
    PRIMARY KEY (actor, key)
) STRICT;

-- A revoked token stays, so that a database that has had one never stands open again.
CREATE TABLE tokens (
    hash    TEXT PRIMARY KEY, -- SHA-256 of the secret
    name    TEXT NOT NULL,
    role    TEXT NOT NULL,
    created TEXT NOT NULL,
    revoked TEXT
) STRICT;

CREATE UNIQUE INDEX tokens_in_use ON tokens (name) WHERE revoked IS NULL;
