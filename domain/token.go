package domain

import (
	"cmp"
	"slices"
	"time"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// Role is what a token may do. Each role may do all that those before it may.
type Role string

// The roles.
const (
	Auditor  Role = "auditor"  // reads
	Terminal Role = "terminal" // also starts, finishes, scraps and reports
	Planner  Role = "planner"  // does everything
)

var roles = []Role{Auditor, Terminal, Planner}

// Covers reports whether r may do all that other may.
func (r Role) Covers(other Role) bool { return slices.Index(roles, r) >= slices.Index(roles, other) }

// Token is a right of access. Its name is the actor of the events that it causes.
type Token struct {
	Name    string
	Role    Role
	Created time.Time
	Revoked time.Time // zero while it is in use
}

// Validate checks the name and the role. A name may have no colon, since that marks the actors that are not tokens.
func (t Token) Validate() error {
	var f Faults
	fault.ID(&f, "name", t.Name, ":")
	fault.OneOf(&f, "role", cmp.Or(t.Role, "none"), roles...)
	return f.Err()
}
