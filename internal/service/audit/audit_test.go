package audit

import (
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// fixture is a database of the first format, which holds every type of event
// that it has. It stands for what users have stored, so it is never made again.
type fixture struct {
	*testing.T
	*sql.DB
	path string
}

const (
	fixtureEvents = 31
	fixtureHead   = "b56a89c7bdcd3944b69117f30f9098ae38e49f7d888b60be3022274a000dbd38"
)

func newFixture(t *testing.T) fixture {
	t.Parallel()
	f := fixture{T: t, path: filepath.Join(t.TempDir(), "first.db")}
	dump, err := os.ReadFile("testdata/format1.sql")
	if err != nil {
		t.Fatal(err)
	}
	if f.DB, err = sql.Open("sqlite", f.path); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	f.exec(string(dump))
	return f
}

func (f fixture) exec(query string, args ...any) {
	f.Helper()
	if _, err := f.Exec(query, args...); err != nil {
		f.Fatal(err)
	}
}

// rechain works the hashes out again, as the manual describes them and as a forger would.
func (f fixture) rechain() {
	previous := ""
	for position := 1; ; position++ {
		var fields string
		err := f.QueryRow(`SELECT concat_ws(char(10), position, line, revision, type, schema, at, actor, cause, data) FROM events WHERE position = ?`, position).Scan(&fields)
		if err != nil {
			return
		}
		previous = fmt.Sprintf("%x", sha256.Sum256([]byte(previous+"\n"+fields+"\n")))
		f.exec(`UPDATE events SET hash = ? WHERE position = ?`, previous, position)
	}
}

// addedTotals are those that the first format's plans did not give.
var addedTotals = []string{"Yield", "Patterns", "Cycles", "Cuts", "CutLength"}

func TestTheFirstFormatOpensWhole(t *testing.T) {
	f := newFixture(t)
	var types int
	if err := f.QueryRow(`SELECT count(DISTINCT type) FROM events`).Scan(&types); err != nil || types != 19 {
		t.Fatalf("the fixture has %d types of event: %v", types, err)
	}
	line := shoptest.Line{TB: t, Store: shoptest.Reopen(t, f.path), ID: "glass"}
	if report, err := Run(t.Context(), line.Store, fixtureHead); err != nil || report.Events != fixtureEvents || report.Head != fixtureHead {
		t.Fatalf("got %+v, %v", report, err)
	}
	var want domain.Plan
	if data, err := os.ReadFile("testdata/format1_plan.json"); err != nil || json.Unmarshal(data, &want) != nil {
		t.Fatal("the fixture's plan cannot be read: ", err)
	}
	if diff := cmp.Diff(want, line.Plan(), cmpopts.IgnoreFields(domain.Totals{}, addedTotals...)); diff != "" {
		t.Error(diff)
	}
	if token, ok, err := line.Store.Authenticate(t.Context(), "cutplan_63IRDBOXRZLPCE544JIXSBJCCP"); !ok || token.Role != domain.Terminal {
		t.Errorf("its token is %+v: %v", token, err)
	}
	answer, err := line.Store.Write(t.Context(), eventstore.Command{Line: line.ID, Actor: "http:local", Key: "order-B", Fingerprint: "59a4212fcb2e7859211d385a8cfc5d2b4b9465d25d0848dd0909896a8e8ffbad"})
	if !strings.Contains(string(answer), `"id":"B"`) {
		t.Errorf("its idempotency key gives %s: %v", answer, err)
	}
	line.Cut(want.Layouts[len(want.Layouts)-1].Stock) // and work goes on
}

func TestAuditNamesTheFirstBadPosition(t *testing.T) {
	for name, c := range map[string]struct {
		tampering string
		rechain   bool
		want      string
	}{
		"an edit":         {`UPDATE events SET actor = 'someone' WHERE position IN (7, 9)`, false, "position 7: the event does not match its hash"},
		"a gap":           {`DELETE FROM events WHERE position = 5`, false, "position 5: the event is missing"},
		"a shortened log": {`DELETE FROM events WHERE position > 20`, false, "shortened or rewritten"},
		"a rewritten log": {`UPDATE events SET actor = 'someone' WHERE position = 7`, true, "shortened or rewritten"},
		"a broken event":  {`UPDATE events SET data = '{"stock": "none"}' WHERE type = 'UnitFinished'`, true, "UnitFinished does not follow"},
		"a newer event":   {`UPDATE events SET schema = 99 WHERE position = 3`, true, "position 3: OrderPlaced of schema 99 is from a newer cutplan"},
		"an invalid plan": {
			`UPDATE events SET data = json_set(data, '$.changed[0].placements[0].x', 7) WHERE type = 'PlanPublished'`, true,
			"position 6: version 1 of line glass: layout of P1: the cuts do not free",
		},
		"a changed frozen layout": {
			`UPDATE events SET data = json_insert(data, '$.changed[#]', json_set((SELECT data -> '$.changed[0]' FROM events WHERE position = 6), '$.cuts', json('[]')))
			WHERE position = (SELECT max(position) FROM events WHERE type = 'PlanPublished')`, true,
			"the layout of P1 changed after it was started",
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			if f.exec(`DROP TRIGGER events_no_update; DROP TRIGGER events_no_delete;` + c.tampering); c.rechain {
				f.rechain()
			}
			if _, err := Run(t.Context(), shoptest.Reopen(t, f.path), fixtureHead); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}
