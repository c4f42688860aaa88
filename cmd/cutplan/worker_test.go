package main

import (
	"fmt"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/natstest"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// loseAWorker kills a worker in the middle of a run, and then stops NATS.
func loseAWorker(p shoptest.Program, db string) {
	nats := natstest.Start(p.TB)
	planGlass(p, db, 90)
	server := p.Serve("--db", db, "--nats", nats.ClientURL(), "--threads", "1")
	hire := func() *shoptest.Process { return p.Start("worker", "--nats", nats.ClientURL(), "--threads", "1") }
	sees := func(path, text string) {
		shoptest.Eventually(p, text, func() bool { return strings.Contains(server.Expect(200, "GET", path, "").Body, text) })
	}

	first := hire()
	sees("/metrics", "cutplan_workers 1")
	run := server.Expect(202, "POST", lineL+"/runs", `{"mode": "full", "time_limit": "3s"}`).Header.Get("Location")
	sees(run, `"best"`)
	first.Kill()
	second := hire()
	sees(run, `"state":"done"`)
	shoptest.Eventually(p, "the second worker to log its result", func() bool { return strings.Contains(second.Log(), "task solved") })
	if strings.Contains(first.Log(), "task solved") || strings.Contains(server.Log(), "solving locally") {
		p.Errorf("the run did not go to the second worker:\n%s%s", first.Log(), server.Log())
	}

	nats.Stop()
	before := shoptest.Get[domain.Plan](server.Client, lineL+"/plan")
	server.Expect(200, "POST", fmt.Sprintf("%s/stock/%s/scrap", lineL, before.Layouts[0].Stock), "")
	sees(lineL+"/plan", fmt.Sprintf(`"version":%d`, before.Version+1))
	shoptest.Eventually(p, "the server to log that it solves locally", func() bool { return strings.Contains(server.Log(), "solving locally") })
	second.Stop()
	server.Stop()
	p.Run(0, "audit", "--db", db)
}
