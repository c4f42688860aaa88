package remote

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/natstest"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func plantAt(t *testing.T, a Address) *plant {
	return (&plant{T: t, timing: patient, visits: make(chan *visit, 16)}).connect(a)
}

// wantWork holds that a worker, and not the server, solves a full run.
func (p *plant) wantWork() {
	p.Helper()
	result := p.ask(p.Context(), domain.Full, options)
	receive(p, p.visits).solve()
	p.wantPlan(result, domain.Full, "")
}

func save(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestWorkGoesOnWhenTheQueuesNodeOfThreeIsLost(t *testing.T) {
	t.Parallel()
	nodes, urls := natstest.StartCluster(t, 3)
	p := plantAt(t, Address{URL: urls})
	p.hire()
	p.wantWork()
	var leader *natstest.Server
	shoptest.Eventually(t, "three replicas", func() bool {
		stream, err := p.pool.js.Stream(t.Context(), streamName)
		if err != nil {
			return false
		}
		cluster := stream.CachedInfo().Cluster
		for _, node := range nodes {
			if node.Name() == cluster.Leader {
				leader = node
			}
		}
		return leader != nil && len(cluster.Replicas) == 2 && cluster.Replicas[0].Current && cluster.Replicas[1].Current
	})
	leader.Stop()
	shoptest.Eventually(t, "another node", func() bool { return p.pool.conn.IsConnected() && p.pool.conn.ConnectedServerName() != leader.Name() })
	p.wantWork()
}

func TestAWorkerThatMayNotReadTheQueueIsNotWaitedFor(t *testing.T) {
	for name, denied := range map[string]string{"its consumer": "$JS.API.CONSUMER.>", "its tickets": "$JS.API.CONSUMER.MSG.NEXT.>"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			nats := natstest.Start(t, func(o *server.Options) {
				o.Users = []*server.User{
					{Username: "server", Password: "1"},
					{Username: "worker", Password: "2", Permissions: &server.Permissions{Publish: &server.SubjectPermission{Deny: []string{denied}}}},
				}
			})
			p := plantAt(t, Address{URL: "nats://server:1@" + nats.Addr().String()})
			p.pool.longGrace = time.Second
			w := &worker{link: must(dial(Address{URL: "nats://worker:2@" + nats.Addr().String()}, "worker", patient, slog.New(slog.DiscardHandler))), threads: 1}
			var working sync.WaitGroup
			working.Go(func() { w.work(t.Context()) })
			t.Cleanup(working.Wait)
			p.wantPlan(p.ask(t.Context(), domain.Full, options), domain.Full, "worker")
		})
	}
}

func TestClientCertificates(t *testing.T) {
	t.Parallel()
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true}
	der := must(x509.CreateCertificate(rand.Reader, template, template, public, private))
	roots := x509.NewCertPool()
	roots.AddCert(must(x509.ParseCertificate(der)))
	nats := natstest.Start(t, func(o *server.Options) {
		o.TLS, o.TLSVerify, o.TLSTimeout = true, true, 30
		o.TLSConfig = &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: private}}, ClientAuth: tls.RequireAndVerifyClientCert, ClientCAs: roots}
	})
	cert := save(t, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}))
	key := save(t, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))}))

	p := plantAt(t, Address{URL: nats.ClientURL(), CA: cert, Cert: cert, Key: key})
	p.hire()
	p.wantWork()
	stranger := plantAt(t, Address{URL: nats.ClientURL(), CA: cert})
	shoptest.Eventually(t, "a refusal", func() bool { return stranger.log.has("NATS cannot be reached") })
}

func TestACredentialsFile(t *testing.T) {
	t.Parallel()
	operator, resolver := must(nkeys.CreateOperator()), &server.MemAccResolver{}
	newAccount := func(memory int64) nkeys.KeyPair {
		keys := must(nkeys.CreateAccount())
		claims := jwt.NewAccountClaims(must(keys.PublicKey()))
		claims.Limits.MemoryStorage, claims.Limits.Streams, claims.Limits.Consumer = memory, memory, memory
		_ = resolver.Store(claims.Subject, must(claims.Encode(operator))) // it cannot fail
		return keys
	}
	system, shop, user := newAccount(0), newAccount(jwt.NoLimit), must(nkeys.CreateUser())
	nats := natstest.Start(t, func(o *server.Options) {
		o.TrustedKeys, o.AccountResolver, o.SystemAccount = []string{must(operator.PublicKey())}, resolver, must(system.PublicKey())
	})
	token := must(jwt.NewUserClaims(must(user.PublicKey())).Encode(shop))

	p := plantAt(t, Address{URL: nats.ClientURL(), Credentials: save(t, must(jwt.FormatUserConfig(token, must(user.Seed()))))})
	p.hire()
	p.wantWork()
	stranger := plantAt(t, Address{URL: nats.ClientURL()})
	shoptest.Eventually(t, "a refusal", func() bool { return stranger.log.has("Authorization Violation") })
}
