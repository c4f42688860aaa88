package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/cutplan/cutplan/"

// barred holds, for a folder, what no package in it may import, even through another. A $ leaves out the folders below.
var barred = map[string]string{
	"domain":                    "eventstore migrations planner jobs http formats internal/view/drawing internal/service database/sql net/http",
	"domain/job":                "internal/view",
	"internal/view/judge":       "domain$ planner",
	"eventstore":                "planner jobs http formats internal/service net/http",
	"planner":                   "eventstore migrations jobs http formats database/sql net/http",
	"planner/verify":            "planner/internal",
	"planner/internal/solver":   "domain$ internal/view/flow planner/verify planner/internal/draft",
	"planner/internal/kit":      "domain$ planner/verify planner/internal/draft planner/internal/solver",
	"planner/internal/draft":    "planner/internal/build planner/internal/repair planner/internal/sequence planner/internal/solver",
	"planner/internal/sequence": "planner/internal/build planner/internal/repair planner/internal/solver",
	"formats":                   "eventstore migrations planner jobs http database/sql",
	"jobs":                      "http formats internal/service",
	"jobs/internal":             "eventstore database/sql",
	"internal/base":             "domain internal/view internal/service",
	"internal/view":             "eventstore planner formats jobs http internal/service",
	"internal/service":          "http",
	"cmd/cutplan":               "testing internal/test github.com/nats-io/nats-server",
}

func TestImportsPointOneWay(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-buildvcs=false", "-f", `{{.ImportPath}} {{join .Deps " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	isIn := func(path, folder string) bool { return strings.HasPrefix(path+"/", folder+"/") || path+"$" == folder }
	for folder, others := range barred {
		found := false
		for line := range strings.Lines(strings.ReplaceAll(string(out), module, "")) {
			paths := strings.Fields(line)
			if !isIn(paths[0], folder) {
				continue
			}
			found = true
			for other := range strings.FieldsSeq(others) {
				if i := slices.IndexFunc(paths[1:], func(path string) bool { return isIn(path, other) }); i >= 0 {
					t.Errorf("%s depends on %s", paths[0], paths[1+i])
				}
			}
		}
		if !found {
			t.Errorf("%s has no package", folder)
		}
	}
}
