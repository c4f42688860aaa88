package main

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// runExamples generates a client from the description that a server gives, and runs the manual's two programs against that server.
func runExamples(p shoptest.Program, db string) {
	p.Setenv("CUTPLAN_WEBHOOK_SECRET", "whsec_"+base64.StdEncoding.EncodeToString([]byte("a secret for this test and no other")))
	address, nextLine := startReceiver(p)
	token := p.Run(0, "token", "create", "--name", "erp", "--role", "planner", "--db", db)
	server := p.Serve("--db", db, "--webhook", address)
	p.Setenv("CUTPLAN_URL", server.URL)
	p.Setenv("CUTPLAN_TOKEN", strings.TrimSpace(token))

	// The client is a module of its own, which keeps the generator out of ours.
	dir := p.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../examples/client")); err != nil {
		p.Fatal(err)
	}
	// Nearly all the time goes to compiling code that runs for a moment, so that is not optimised.
	flags := strings.TrimSpace(goIn(p, dir, "env", "GOFLAGS")) + " -ldflags=-s"
	for _, packages := range []string{"example.com", "github.com", "golang.org/x", "gopkg.in"} {
		flags += " '-gcflags=" + packages + "/...=-N -l -dwarf=false'"
	}
	p.Setenv("GOFLAGS", flags)
	goIn(p, dir, "generate", "./api")
	if code, err := os.ReadFile(filepath.Join(dir, "api", "api.gen.go")); err != nil || bytes.Contains(code, []byte("float32")) {
		p.Errorf("each number in openapi.yaml needs format: double, or a client holds it as float32 (%v)", err)
	}
	const want = "board~1 is cut\nboard~2 is cut\norder 2027/114 is complete\n"
	if got := goIn(p, dir, "run", ".", "2027/114"); got != want {
		p.Errorf("the client printed\n%swant\n%s", got, want)
	}

	if got := nextLine(); !strings.HasPrefix(got, "order 2027/114 of line example is complete (evt_") {
		p.Errorf("the receiver printed %q\n%s", got, server.Log())
	}
	shoptest.NewClient(p.TB, address).Expect(401, "POST", "/", `{"type": "OrderCompleted"}`)
}

// goIn runs the go command in a folder, and returns its standard output.
func goIn(t testing.TB, dir string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s%s", strings.Join(args, " "), err, out, &stderr)
	}
	return string(out)
}

// startReceiver returns the address of the example of a webhook's receiver, and a function that waits for a line of its output.
func startReceiver(t testing.TB) (address string, nextLine func() string) {
	path := filepath.Join(t.TempDir(), "webhook.exe")
	goIn(t, "../../examples/webhook", "build", "-buildvcs=false", "-ldflags=-s", "-o", path)
	cmd := exec.CommandContext(t.Context(), path, "--listen", "127.0.0.1:0")
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test has killed it
	lines := bufio.NewScanner(stdout)
	nextLine = func() string {
		defer time.AfterFunc(time.Minute, func() { _ = stdout.Close() }).Stop() // only keeps a broken test from hanging
		lines.Scan()
		return lines.Text()
	}
	return nextLine(), nextLine
}
