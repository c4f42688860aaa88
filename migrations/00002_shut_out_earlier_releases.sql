-- +goose Up

-- Events now have fields that the first two formats lack, and their programs would misread. Those
-- programs refuse a database with a migration that they do not know, so this one's number is its purpose.

-- No program reads the old snapshots any more.
DELETE FROM snapshots;
