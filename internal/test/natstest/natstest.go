// Package natstest runs a real NATS server inside a test, on loopback.
package natstest

import (
	"fmt"
	"net"
	"slices"
	"strings"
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

// StartCluster returns so many servers that share their streams, once they have a leader, and their URLs with commas between.
func StartCluster(t testing.TB, nodes int) (servers []*Server, urls string) {
	var ports []int
	var routes, clients []string
	for range nodes { // every node must know a route before it starts
		l, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		ports, routes = append(ports, l.Addr().(*net.TCPAddr).Port), append(routes, "nats://"+l.Addr().String())
		l.Close()
	}
	for i, port := range ports {
		s := Start(t, func(o *server.Options) {
			o.ServerName, o.Routes = fmt.Sprint("node", i), server.RoutesFromStr(strings.Join(routes, ","))
			o.Cluster = server.ClusterOpts{Name: "plant", Host: "127.0.0.1", Port: port}
		})
		servers, clients = append(servers, s), append(clients, s.ClientURL())
	}
	for limit := time.Now().Add(time.Minute); !slices.ContainsFunc(servers, func(s *Server) bool { return len(s.JetStreamClusterPeers()) == nodes }); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(limit) {
			t.Fatal("the cluster did not form")
		}
	}
	return servers, strings.Join(clients, ",")
}
