package shoptest

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Process is the program, running until it is stopped.
type Process struct {
	t      testing.TB
	cmd    *exec.Cmd
	stdout *bufio.Reader
	log    string // the file of its standard error
}

// Start starts a command, which is killed when the test ends.
func (p Program) Start(args ...string) *Process {
	p.Helper()
	s := &Process{t: p.TB, cmd: p.Command(args...), log: filepath.Join(p.TempDir(), "log")}
	log, err := os.Create(s.log)
	if err != nil {
		p.Fatal(err)
	}
	defer log.Close()
	s.cmd.Stderr = log
	stdout, err := s.cmd.StdoutPipe()
	if err == nil {
		s.stdout, err = bufio.NewReader(stdout), s.cmd.Start()
	}
	if err != nil {
		p.Fatal(err)
	}
	p.Cleanup(s.Kill)
	return s
}

// Log returns its standard error so far.
func (s *Process) Log() string {
	text, err := os.ReadFile(s.log)
	if err != nil {
		s.t.Fatal(err)
	}
	return string(text)
}

// Kill ends it as a power cut would.
func (s *Process) Kill() {
	_ = s.cmd.Process.Kill() // it may have ended already
	_ = s.cmd.Wait()
}

// Stop asks it to shut down, which it must do cleanly.
func (s *Process) Stop() {
	s.t.Helper()
	if s.cmd.Process.Signal(os.Interrupt) != nil { // Windows has no such signal
		s.Kill()
	} else if err := s.cmd.Wait(); err != nil {
		s.t.Errorf("the shutdown: %v\n%s", err, s.Log())
	}
}

// Ended stops it, and returns what it has used.
func (s *Process) Ended() *os.ProcessState {
	s.Stop()
	return s.cmd.ProcessState
}

// Server is the program, serving on a free port of loopback.
type Server struct {
	Client
	*Process
}

// Log returns its standard error so far.
func (s *Server) Log() string { return s.Process.Log() }

// Serve starts a server, and returns once it is listening.
func (p Program) Serve(args ...string) *Server {
	p.Helper()
	process := p.Start(append([]string{"serve", "--listen", "127.0.0.1:0"}, args...)...)
	greeting, err := process.stdout.ReadString('\n')
	if err != nil {
		p.Fatalf("the server did not start: %s", process.Log())
	}
	return &Server{NewClient(p.TB, strings.TrimSpace(greeting[strings.LastIndexByte(greeting, ' '):])), process}
}
