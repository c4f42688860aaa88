package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func restoreABackup(p shoptest.Program, db string) {
	dir := p.TempDir()
	planGlass(p, db, 20)
	server := p.Serve("--db", db, "--backup-dir", dir)
	var backups []string
	shoptest.Eventually(p, "a backup", func() bool {
		backups, _ = filepath.Glob(filepath.Join(dir, "shop-*.db"))
		return len(backups) == 1
	})
	publish := func() domain.Version {
		server.Expect(201, "POST", lineL+"/orders", `{"id": "B", "rush": true, "items": [{"id": "1", "width": 300, "height": 300}]}`)
		server.Expect(200, "POST", lineL+"/runs?wait=true", `{"time_limit": "100ms"}`)
		return shoptest.Get[domain.Plan](server.Client, lineL+"/plan").Version
	}
	lost := publish()

	second := p.Command("serve", "--db", db, "--listen", "127.0.0.1:0")
	if out, err := second.CombinedOutput(); err == nil || !strings.Contains(string(out), "a server is already running") {
		p.Errorf("a second server says %s", out)
	}
	server.Stop()

	for _, restore := range []func(){
		func() { p.Run(0, "restore", backups[0], "--db", db) },
		func() { // by hand, with the old database gone
			data, _ := os.ReadFile(backups[0])
			db = save(p, "by-hand.db", data)
		},
	} {
		restore()
		server = p.Serve("--db", db)
		version := publish()
		if version <= lost {
			p.Errorf("version %d comes after %d", version, lost)
		}
		server.Expect(409, "POST", lineL+"/stock/P1/start", fmt.Sprintf(`{"version": %d}`, lost))
		server.Expect(404, "GET", fmt.Sprint(lineL, "/plan?version=", lost), "")
		server.Expect(200, "GET", "/lines/L/history", "")
		server.Expect(200, "POST", lineL+"/stock/P1/start", fmt.Sprintf(`{"version": %d}`, version))
		server.Stop()
		p.Run(0, "audit", "--db", db)
		lost = version
	}
}
