package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestMain lets the test binary stand in for a peer, which copies one file to another.
func TestMain(m *testing.M) {
	if len(os.Args) != 4 || os.Args[1] != "copy" {
		os.Exit(m.Run())
	}
	if plan, err := os.ReadFile(os.Args[2]); err != nil || os.WriteFile(os.Args[3], plan, 0o600) != nil {
		os.Exit(1)
	}
}

// job has one piece, which wastes 300 upright and 800 flat.
const job = `{"process": "guillotine", "rules": {"first_cut": "vertical"},
	"stock": [{"id": "S", "width": 100, "height": 50}], "items": [{"id": "A", "width": 40, "height": 30}]}`

// planAt returns a plan that lays the piece of job flat at x. It is valid only for 0.
func planAt(x int) string {
	return fmt.Sprintf(`{"process": "guillotine", "layouts": [{"stock": "S",
		"placements": [{"piece": "A", "x": %d, "y": 0, "width": 40, "height": 30}],
		"cuts": [{"stage": 1, "x1": 40, "y1": 0, "x2": 40, "y2": 50}, {"stage": 2, "x1": 0, "y1": 30, "x2": 40, "y2": 30}],
		"remnants": [{"x": 40, "y": 0, "width": 60, "height": 50}]}]}`, x)
}

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// runBench returns the lines printed, with single spaces, and without the times.
func runBench(t *testing.T, args ...string) ([]string, error) {
	t.Helper()
	var out strings.Builder
	cmd := command()
	cmd.SetArgs(append([]string{"--work", "10000"}, args...))
	cmd.SetOut(&out)
	err := cmd.ExecuteContext(t.Context())
	var lines []string
	for line := range strings.Lines(out.String()) {
		words := strings.Fields(line)
		for _, column := range []int{5, 7} {
			if column < len(words) && len(words[column]) > 3 && words[column][len(words[column])-3] == '.' {
				words[column] = "T"
			}
		}
		lines = append(lines, strings.Join(words, " "))
	}
	return lines, err
}

func expectLines(t *testing.T, got []string, starts ...string) {
	t.Helper()
	for i, start := range starts {
		if len(got) != len(starts) || !strings.HasPrefix(got[i], start) {
			t.Fatalf("got\n%s\nwant lines that start\n%s", strings.Join(got, "\n"), strings.Join(starts, "\n"))
		}
	}
}

func TestAFolderIsSolvedInOrderAndTotalled(t *testing.T) {
	lines, err := runBench(t, folderOf(t, map[string]string{
		"A10.json":       job,
		"A2_batch.csv":   "ITEM_ID;LENGTH_ITEM;WIDTH_ITEM;STACK;SEQUENCE\n0;3000;1000;0;1\n",
		"A2_defects.csv": "DEFECT_ID;PLATE_ID;X;Y;WIDTH;HEIGHT\n",
		"notes.txt":      "not a job",
	}))
	if err != nil {
		t.Fatal(err)
	}
	expectLines(t, lines, "job stock unplaced waste", "A2 1 0 210000 6.54 T", "A10 1 0 300 20.00 T", "total 2 0 210300 6.55 T")
}

func TestOnlyThePeersValidPlansAreCompared(t *testing.T) {
	folder := folderOf(t, map[string]string{
		"a.json": job, "a.plan": planAt(0),
		"b.json": job, "b.plan": planAt(5),
		"c.json": job,
		"d.json": job, "d.plan": `{"process": "guillotine", "unplaced": [{"piece": "A", "reason": "not_found"}]}`,
	})
	lines, err := runBench(t, folder, "--", os.Args[0], "copy", "{instance}.plan", "{out}")
	if err != nil {
		t.Fatal(err)
	}
	expectLines(t, lines, "job",
		"a 1 0 300 20.00 T 800 T 0.375",
		"b 1 0 300 20.00 T peer failed:",
		"c 1 0 300 20.00 T peer failed: exit status 1",
		"d 1 0 300 20.00 T peer placed other pieces, and left 1",
		"total 4 0 1200", "", "Jobs compared: 1. Waste: 300 to the peer's 800, a ratio of 0.375.")
}

func TestABadJobFailsTheRunButNotTheOtherJobs(t *testing.T) {
	lines, err := runBench(t, folderOf(t, map[string]string{"a.json": `{"items": 7}`, "b.json": job}))
	if err == nil || err.Error() != "1 of 2 jobs have no valid plan" {
		t.Errorf("got the error %v", err)
	}
	expectLines(t, lines, "job", "a FAILED:", "b 1 0 300", "total 1 0 300")
}

func TestAFolderWithNoJobsIsRefused(t *testing.T) {
	if _, err := runBench(t, t.TempDir()); err == nil || !strings.Contains(err.Error(), "holds no file") {
		t.Errorf("got the error %v", err)
	}
}
