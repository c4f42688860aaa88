package eventstore

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"database/sql"
	"encoding/hex"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// CreateToken makes a token and returns its secret, of which only a hash is kept.
func (s *Store) CreateToken(ctx context.Context, name string, role domain.Role) (secret string, err error) {
	if err := (domain.Token{Name: name, Role: role}).Validate(); err != nil {
		return "", err
	}
	secret = "cutplan_" + rand.Text()
	return secret, s.transact(ctx, func(b *batch) error {
		taken, err := inUse(ctx, b, name)
		if taken {
			return domain.Errorf(domain.Conflict, "a token named %s is in use; revoke it, or choose another name", name)
		}
		b.fail(err)
		b.exec(`INSERT INTO tokens VALUES (?, ?, ?, ?, NULL)`, hashOf(secret), name, string(role), stamp(time.Now()))
		return nil
	})
}

// RevokeToken ends a token's use at once, on every server.
func (s *Store) RevokeToken(ctx context.Context, name string) error {
	return s.transact(ctx, func(b *batch) error {
		found, err := inUse(ctx, b, name)
		if err == nil && !found {
			return domain.Errorf(domain.NotFound, "no token named %.200s is in use", name)
		}
		b.fail(err)
		b.exec(`UPDATE tokens SET revoked = ? WHERE name = ? AND revoked IS NULL`, stamp(time.Now()), name)
		return nil
	})
}

func inUse(ctx context.Context, q querier, name string) (bool, error) {
	return first(ctx, q, []any{new(int)}, `SELECT 1 FROM tokens WHERE name = ? AND revoked IS NULL`, name)
}

// Tokens returns every token that was ever made, the oldest first.
func (s *Store) Tokens(ctx context.Context) (tokens []domain.Token, err error) {
	err = each(ctx, s.readers, func(rows *sql.Rows) (bool, error) {
		var t domain.Token
		var created, revoked string
		err := rows.Scan(&t.Name, (*string)(&t.Role), &created, &revoked)
		t.Created, _ = time.Parse(time.RFC3339, created)
		t.Revoked, _ = time.Parse(time.RFC3339, revoked) // zero if the token is not revoked
		tokens = append(tokens, t)
		return true, err
	}, `SELECT name, role, created, coalesce(revoked, '') FROM tokens ORDER BY created`)
	return tokens, s.explain(err)
}

// Guarded reports whether the database has ever had a token.
func (s *Store) Guarded(ctx context.Context) (bool, error) {
	found, err := first(ctx, s.readers, []any{new(int)}, `SELECT 1 FROM tokens LIMIT 1`)
	return found, s.explain(err)
}

// Authenticate returns the name and role of the token with this secret, if it is in use.
func (s *Store) Authenticate(ctx context.Context, secret string) (t domain.Token, ok bool, err error) {
	ok, err = first(ctx, s.readers, []any{&t.Name, (*string)(&t.Role)}, `SELECT name, role FROM tokens WHERE hash = ? AND revoked IS NULL`, hashOf(secret))
	return t, ok && err == nil, s.explain(err)
}

// hashOf needs no salt and no slowness, since a secret has 128 random bits.
func hashOf(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}
