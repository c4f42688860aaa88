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

// fixture is a database that a release wrote, which holds every type of event
// that it has. It stands for what users have stored, so it is never made again.
type fixture struct {
	*testing.T
	*sql.DB
	path string
}

const format1Head = "b56a89c7bdcd3944b69117f30f9098ae38e49f7d888b60be3022274a000dbd38"

func newFixture(t *testing.T, format string) fixture {
	t.Parallel()
	f := fixture{T: t, path: filepath.Join(t.TempDir(), "shop.db")}
	dump, err := os.ReadFile("testdata/" + format + ".sql")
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

func (f fixture) number(query string) (n int) {
	f.Helper()
	if err := f.QueryRow(query).Scan(&n); err != nil {
		f.Fatal(err)
	}
	return n
}

// releasedFormat says what a fixture holds.
type releasedFormat struct {
	name        string
	types       int
	events      int64
	head        string
	token       string   // a terminal's
	fingerprint string   // of the request that placed order B
	addedTotals []string // those that its plans did not give
}

var releasedFormats = []releasedFormat{
	{
		name: "format1", types: 19, events: 31, head: format1Head,
		token: "cutplan_63IRDBOXRZLPCE544JIXSBJCCP", fingerprint: "59a4212fcb2e7859211d385a8cfc5d2b4b9465d25d0848dd0909896a8e8ffbad",
		addedTotals: []string{"Yield", "Patterns", "Cycles", "Cuts", "CutLength", "Flow"},
	}, {
		name: "format2", types: 34, events: 52, head: "667dbb1614644be9e1c7960ef9da2fca4e6be4c218d6e37daba5ba6b270d1d94",
		token: "cutplan_BBUMMCBUYRXTP746CWDJ56Q2OR", fingerprint: "f03c9746e6444781b650075e4932a0fc949e42773232c49e4d958ac9523ed17c",
		addedTotals: []string{"Flow"},
	},
}

func TestEveryReleasedFormatOpensWhole(t *testing.T) {
	for _, format := range releasedFormats {
		t.Run(format.name, format.opensWhole)
	}
}

func (format releasedFormat) opensWhole(t *testing.T) {
	f := newFixture(t, format.name)
	if types := f.number(`SELECT count(DISTINCT type) FROM events`); types != format.types {
		t.Fatalf("the fixture has %d types of event", types)
	}
	line := shoptest.Line{TB: t, Store: shoptest.Reopen(t, f.path), ID: "glass"}
	if report, err := Run(t.Context(), line.Store, format.head, nil); err != nil || report.Events != format.events || report.Head != format.head {
		t.Fatalf("got %+v, %v", report, err)
	}
	var want domain.Plan
	if data, err := os.ReadFile("testdata/" + format.name + "_plan.json"); err != nil || json.Unmarshal(data, &want) != nil {
		t.Fatal("the fixture's plan cannot be read: ", err)
	}
	if diff := cmp.Diff(want, line.Plan(), shoptest.WholeLayouts, cmpopts.IgnoreFields(domain.Totals{}, format.addedTotals...)); diff != "" {
		t.Error(diff)
	}
	if corrected, err := line.Store.Rebuild(t.Context(), line.ID); corrected != 0 || err != nil {
		t.Errorf("a rebuild corrected %d rows: %v", corrected, err)
	}
	if token, ok, err := line.Store.Authenticate(t.Context(), format.token); !ok || token.Role != domain.Terminal {
		t.Errorf("its token is %+v: %v", token, err)
	}
	answer, err := line.Store.Write(t.Context(), eventstore.Command{Line: line.ID, Actor: "http:local", Key: "order-B", Fingerprint: format.fingerprint})
	if !strings.Contains(string(answer), `"id":"B"`) {
		t.Errorf("its idempotency key gives %s: %v", answer, err)
	}
	for _, l := range want.Layouts { // and work goes on
		if !l.Frozen() {
			line.Cut(l.Stock)
		}
	}
	if report, err := Run(t.Context(), line.Store, format.head, nil); err != nil || report.Events <= format.events {
		t.Errorf("after more work, got %+v, %v", report, err)
	}
}

// The programs of formats 1 and 2 would misread today's events. Both refuse a migration above 1.
func TestOpeningForWritingShutsOutEarlierReleases(t *testing.T) {
	const migration = `SELECT max(version_id) FROM goose_db_version`
	for _, format := range releasedFormats {
		t.Run(format.name, func(t *testing.T) {
			f := newFixture(t, format.name)
			before := f.number(migration)
			if shoptest.Reopen(t, f.path); before != 1 || f.number(migration) <= before {
				t.Errorf("the migration was %d, and is %d", before, f.number(migration))
			}
		})
	}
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
			f := newFixture(t, "format1")
			if f.exec(`DROP TRIGGER events_no_update; DROP TRIGGER events_no_delete;` + c.tampering); c.rechain {
				f.rechain()
			}
			if _, err := Run(t.Context(), shoptest.Reopen(t, f.path), format1Head, nil); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}
