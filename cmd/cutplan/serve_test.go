package main

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

var (
	kills   = flag.Int("kills", 6, "the rounds of kill -9 under writes")
	dayFile = flag.String("job", "", "a job of five plates or more for the day's test, in place of a generated one")
)

const lineL = "/api/v1/lines/L"

// TestTheBuiltProgram holds the tests that need a process of its own, so that it is built once.
func TestTheBuiltProgram(t *testing.T) {
	built := shoptest.Build(t)
	for _, c := range []struct {
		name string
		test func(p shoptest.Program, db string)
		// setsEnvironment keeps a test from running beside the others, most of which only wait.
		setsEnvironment bool
	}{
		{"a lost worker", loseAWorker, false}, {"a restore", restoreABackup, false}, {"the demo over TLS", serveDemo, false},
		{"a day", playDay, false}, {"kills", surviveKills, false}, {"the outbox", fillOutbox, false},
		{"webhooks", postWebhooks, true}, {"the examples", runExamples, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			if !c.setsEnvironment {
				t.Parallel()
			}
			c.test(shoptest.Program{TB: t, Path: built.Path}, filepath.Join(t.TempDir(), "shop.db"))
		})
	}
}

// planGlass gives line L a job of so many pieces, and a plan that does not depend on the clock.
func planGlass(t testing.TB, db string, pieces int) {
	desk{t}.runArgs(0, []string{"import", glassFile(t, pieces), "--line", "L", "--db", db})
	desk{t}.runArgs(0, []string{"plan", "--line", "L", "--db", db})
}

func save(t testing.TB, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func glassFile(t testing.TB, pieces int) string {
	data, _ := json.Marshal(shoptest.Glass(1, pieces))
	return save(t, "glass.json", data)
}

func playDay(p shoptest.Program, db string) {
	file := *dayFile
	if file == "" {
		file = glassFile(p, 90)
	}
	p.Run(0, "import", file, "--line", "L", "--db", db)
	server := p.Serve("--db", db)
	server.Expect(200, "PUT", lineL, `{"auto_repair": false, "schedule": "@every 1s", "time_limit": "200ms"}`)
	shoptest.Eventually(p, "a scheduled run", func() bool {
		return strings.Contains(server.Expect(200, "GET", lineL+"/runs?state=done", "").Body, "scheduled")
	})
	server.Expect(200, "PUT", lineL, `{"schedule": "@yearly"}`)
	shoptest.Eventually(p, "the runs to end", func() bool {
		runs := server.Expect(200, "GET", lineL+"/runs", "").Body
		return !strings.Contains(runs, "queued") && !strings.Contains(runs, "running")
	})
	first, before := shoptest.Get[domain.Plan](server.Client, lineL+"/plan?version=1"), shoptest.Get[domain.Plan](server.Client, lineL+"/plan")

	for _, l := range before.Layouts[:3] {
		server.Expect(200, "POST", fmt.Sprint(lineL, "/stock/", l.Stock, "/start"), fmt.Sprintf(`{"version": %d}`, before.Version))
		server.Expect(200, "POST", fmt.Sprint(lineL, "/stock/", l.Stock, "/finish"), "")
	}
	defect, _ := json.Marshal(shoptest.Inside(before.Layouts[4].Placements[0]))
	server.Expect(201, "POST", fmt.Sprint(lineL, "/stock/", before.Layouts[4].Stock, "/defects"), string(defect))
	server.Expect(200, "POST", lineL+"/runs?wait=true", `{"mode": "repair"}`)
	after := shoptest.Get[domain.Plan](server.Client, lineL+"/plan")
	if !slices.EqualFunc(before.Layouts[:4], after.Layouts[:4], domain.Layout.Equal) || after.Version != before.Version+1 {
		p.Errorf("version %d changed a layout ahead of the defect", after.Version)
	}
	fetch := func(what string) string {
		return save(p, what+".json", []byte(server.Expect(200, "GET", lineL+"/"+what, "").Body))
	}
	p.Run(0, "check", fetch("job"), fetch("plan"))

	server.Kill()
	server = p.Serve("--db", db)
	if !reflect.DeepEqual(after, shoptest.Get[domain.Plan](server.Client, lineL+"/plan")) {
		p.Error("the plan differs after a restart")
	}
	var replayed domain.Plan
	if json.Unmarshal([]byte(p.Run(0, "replay", "--line", "L", "--db", db, "--version", "1", "--out", "-")), &replayed) != nil || !reflect.DeepEqual(first, replayed) {
		p.Error("the first plan replays differently")
	}
	workBesideServer(p, server, db)
}

func workBesideServer(p shoptest.Program, server *shoptest.Server, db string) {
	next := shoptest.Get[domain.Next](server.Client, lineL+"/next")
	p.Run(0, "import", save(p, "late.csv", []byte("Width,Height,Rush\n600,400,yes\n")), "--line", "L", "--db", db)
	desk{p}.runArgs(0, []string{"plan", "--line", "L", "--db", db})
	if now := shoptest.Get[domain.Next](server.Client, lineL+"/next"); now.Version != next.Version+1 || now.Layout.Equal(next.Layout) {
		p.Errorf("the command's plan did not reach the terminal, which has version %d", now.Version)
	}

	plan := shoptest.Get[domain.Plan](server.Client, lineL+"/plan")
	report := strings.Fields(p.Run(0, "audit", "--db", db))
	p.Run(0, "backup", db+".copy", "--db", db)
	server.Stop()
	p.Run(0, "audit", "--db", db+".copy", "--head", report[len(report)-1])
	if !reflect.DeepEqual(plan, shoptest.Get[domain.Plan](p.Serve("--db", db+".copy").Client, lineL+"/plan")) {
		p.Error("the restored plan differs")
	}
}

// surviveKills has clients report defects, which unlike orders could be recorded twice, on plates that runs are planning.
func surviveKills(p shoptest.Program, db string) {
	const clients, platesEach = 4, 25
	p.Run(0, "import", glassFile(p, 40), "--line", "L", "--db", db)
	p.Run(0, "import", save(p, "stock.csv", fmt.Appendf(nil, "ID,W,H,Qty\nK,6000,3210,%d", clients*platesEach)), "--line", "L", "--db", db)
	var sent [clients]int // acknowledged; the next may have been recorded, or not
	report := func(c shoptest.Client, client int) bool {
		n := sent[client]
		answer, err := c.With("Idempotency-Key", fmt.Sprint(client, "-", n)).Send("POST",
			fmt.Sprintf("%s/stock/K~%d/defects", lineL, 1+client*platesEach+n%platesEach), fmt.Sprintf(`{"x": %d, "y": 1, "width": 1, "height": 1}`, n/platesEach))
		if err == nil && answer.Status != 201 {
			p.Errorf("got %d: %s", answer.Status, answer.Body)
		}
		if err == nil {
			sent[client]++
		}
		return err == nil
	}
	r := rand.New(rand.NewPCG(1, 0))
	for round := range *kills {
		server := p.Serve("--db", db)
		server.Expect(201, "POST", lineL+"/orders", fmt.Sprintf(`{"id": "O%d", "items": [{"id": "1", "width": 300, "height": 300}]}`, round))
		server.Expect(202, "POST", lineL+"/runs", `{"mode": "full", "time_limit": "60ms"}`)
		var writers sync.WaitGroup
		for client := range clients {
			writers.Go(func() {
				for n := 0; n < 100 && report(server.Client, client); n++ {
					time.Sleep(time.Millisecond)
				}
			})
		}
		time.Sleep(time.Duration(r.IntN(200)) * time.Millisecond)
		server.Kill()
		writers.Wait()
	}

	server := p.Serve("--db", db)
	want, got := 0, 0
	for client := range clients {
		report(server.Client, client)
		want += sent[client]
	}
	for _, unit := range shoptest.Get[struct{ Stock []domain.UnitProgress }](server.Client, lineL+"/stock").Stock {
		for i, d := range unit.Defects {
			if !strings.HasPrefix(string(unit.ID), "K") {
				break
			}
			if got++; d.X != shoptest.MM(i) {
				p.Fatalf("defect %d of %s is at %s: one was lost or doubled", i, unit.ID, d.X)
			}
		}
	}
	if server.Stop(); got != want {
		p.Errorf("%d defects were acknowledged, and %d are recorded", want, got)
	}
	p.Logf("%d kills, %d writes acknowledged\n%s", *kills, want, p.Run(0, "audit", "--db", db))
}

func fillOutbox(p shoptest.Program, db string) {
	dir := filepath.Join(p.TempDir(), "machines")
	planGlass(p, db, 30)
	holds := func(pattern string) func() bool {
		return func() bool {
			names, _ := filepath.Glob(filepath.Join(dir, "L", "[0-9]*"))
			return len(names) == 1 && filepath.Base(names[0]) == pattern
		}
	}
	server := p.Serve("--db", db, "--outbox", dir)
	server.Expect(422, "PUT", lineL, `{"machine_format": "otd", "rules": {"kerf": 3}}`)
	server.Expect(200, "PUT", lineL, `{"machine_format": "otd", "lock_ahead": 1}`)
	shoptest.Eventually(p, "the first file", holds("0000001_P1.otd"))
	file, _ := os.ReadFile(filepath.Join(dir, "L", "0000001_P1.otd"))
	if served := server.Expect(200, "GET", lineL+"/plan?format=otd&stock=P1", "").Body; served != string(file) || strings.Count(served, "[Pattern]") != 1 {
		p.Errorf("the outbox has\n%s\nand the API\n%s", file, served)
	}
	server.Kill()
	server = p.Serve("--db", db, "--outbox", dir)
	server.Expect(200, "POST", lineL+"/stock/P1/start", "")
	server.Expect(200, "POST", lineL+"/stock/P1/finish", "")
	shoptest.Eventually(p, "the next file", holds("0000002_P2.otd"))

	if err := errors.Join(os.RemoveAll(filepath.Join(dir, "L")), os.WriteFile(filepath.Join(dir, "L"), nil, 0o600)); err != nil {
		p.Fatal(err)
	}
	server.Expect(200, "POST", lineL+"/stock/P2/start", "")
	awaitTrouble(server, "outbox", ".cutplan-")
	server.Stop()
}

func serveDemo(p shoptest.Program, db string) {
	lender := httptest.NewTLSServer(nil) // for its certificate, which is good for loopback
	lender.Close()
	key, _ := x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey)
	token := strings.TrimSpace(p.Run(0, "token", "create", "--name", "office", "--role", "auditor", "--db", db))
	server := p.Serve("--db", db, "--demo",
		"--tls-cert", save(p, "cert.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw})),
		"--tls-key", save(p, "key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})))
	roots := x509.NewCertPool()
	roots.AddCert(lender.Certificate())
	server.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}
	client := server.With("Authorization", "Bearer "+token)
	lines := shoptest.Get[struct{ Lines []struct{ ID string } }](client, "/api/v1/lines").Lines
	if len(lines) != 9 {
		p.Errorf("the demo has the lines %v", lines)
	}
	for _, line := range lines {
		plan := shoptest.Get[domain.Plan](client, "/api/v1/lines/"+line.ID+"/plan")
		if len(plan.Layouts) == 0 || len(plan.Unplaced) > 0 || !strings.HasPrefix(client.URL, "https:") {
			p.Errorf("line %s at %s has %+v", line.ID, client.URL, plan.Totals)
		}
		for _, page := range []string{"", "/layouts/" + string(plan.Layouts[0].Stock), "/orders", "/stock", "/report", "/log", "/history", "/settings", "/terminal"} {
			client.Expect(200, "GET", "/lines/"+line.ID+page, "")
		}
	}
	server.Stop()
}
