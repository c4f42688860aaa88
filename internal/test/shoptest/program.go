package shoptest

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// Program is the cutplan binary.
type Program struct {
	testing.TB
	Path string
}

// Build compiles the program into a folder that is removed when the test ends.
func Build(t testing.TB) Program {
	t.Helper()
	path := filepath.Join(t.TempDir(), "cutplan.exe") // Windows needs the ending, and the others do not mind it
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-o", path, "github.com/cutplan/cutplan/cmd/cutplan").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return Program{t, path}
}

// Command returns a command that is killed when the test ends.
func (p Program) Command(args ...string) *exec.Cmd {
	return exec.CommandContext(p.Context(), p.Path, args...)
}

// Run runs a command that must end with the given status, and returns its standard output.
func (p Program) Run(status int, args ...string) string {
	p.Helper()
	var stderr bytes.Buffer
	cmd := p.Command(args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited || cmd.ProcessState.ExitCode() != status {
		p.Fatalf("cutplan %s: %v, want status %d\n%s%s", strings.Join(args, " "), err, status, out, &stderr)
	}
	return string(out)
}

// Client makes requests to one server.
type Client struct {
	testing.TB
	URL       string
	Transport http.RoundTripper
	Header    http.Header
}

// NewClient returns a client that keeps its connections, and uses no proxy.
func NewClient(t testing.TB, url string) Client {
	transport := &http.Transport{MaxIdleConnsPerHost: 500}
	t.Cleanup(transport.CloseIdleConnections)
	return Client{t, url, transport, http.Header{}}
}

// With returns a client that also sends a header.
func (c Client) With(name, value string) Client {
	c.Header = c.Header.Clone()
	c.Header.Set(name, value)
	return c
}

// Open makes a request, and follows no redirect.
func (c Client) Open(method, path, body string) (*http.Response, error) {
	req, err := http.NewRequestWithContext(c.Context(), method, c.URL+path, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	req.Header, req.Host = c.Header.Clone(), c.Header.Get("Host")
	return c.Transport.RoundTrip(req)
}

// Answer is a response that has been read.
type Answer struct {
	Status int
	Header http.Header
	Body   string
}

// Send makes a request, and reads the answer.
func (c Client) Send(method, path, body string) (Answer, error) {
	resp, err := c.Open(method, path, body)
	if err != nil {
		return Answer{}, err
	}
	defer resp.Body.Close()
	data, err := io.ReadAll(resp.Body)
	return Answer{resp.StatusCode, resp.Header, string(data)}, err
}

// Expect makes a request that must get the given status.
func (c Client) Expect(status int, method, path, body string) Answer {
	c.Helper()
	answer, err := c.Send(method, path, body)
	if err != nil || answer.Status != status {
		c.Fatalf("%s %s: got %d, want %d: %.500s %v", method, path, answer.Status, status, answer.Body, err)
	}
	return answer
}

// Get reads JSON.
func Get[T any](c Client, path string) (value T) {
	c.Helper()
	if err := json.Unmarshal([]byte(c.Expect(http.StatusOK, http.MethodGet, path, "").Body), &value); err != nil {
		c.Fatal(err)
	}
	return value
}

// Eventually waits for something that other goroutines or processes bring about.
// Its limit only keeps a broken test from hanging.
func Eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for limit := time.Now().Add(time.Minute); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}
