// Package natstest runs a real NATS server inside a test, on loopback.
package natstest

import (
	"net"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
)

// Server keeps its port when it is started again.
type Server struct {
	*server.Server
	t       testing.TB
	options server.Options
}

// Start returns a server with JetStream, which is stopped when the test ends.
func Start(t testing.TB, changes ...func(*server.Options)) *Server {
	s := &Server{t: t, options: server.Options{Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoLog: true, NoSigs: true}}
	for _, change := range changes {
		change(&s.options)
	}
	s.Start()
	s.options.Port = s.Addr().(*net.TCPAddr).Port
	t.Cleanup(s.Stop)
	return s
}

// Start starts a server that was stopped.
func (s *Server) Start() {
	s.t.Helper()
	var err error
	if s.Server, err = server.NewServer(s.options.Clone()); err != nil {
		s.t.Fatal(err)
	}
	if s.Server.Start(); !s.ReadyForConnections(time.Minute) {
		s.t.Fatal("NATS did not start")
	}
}

// Stop returns once the server has stopped.
func (s *Server) Stop() {
	s.Shutdown()
	s.WaitForShutdown()
}
