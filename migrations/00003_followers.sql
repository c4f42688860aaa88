-- +goose Up

-- How far each follower of the log has come that must go on from there after a restart.
CREATE TABLE followers (
    name     TEXT    PRIMARY KEY,
    position INTEGER NOT NULL
) STRICT;
