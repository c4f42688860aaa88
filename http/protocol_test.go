package http

import (
	"crypto/tls"
	"mime/multipart"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/jobs"
)

func TestAWaitOverHTTP2OutlastsTheWriteDeadline(t *testing.T) {
	t.Parallel()
	store, _ := shoptest.Open(t)
	shoptest.NewLine(t, store, shoptest.Glass(1, 200))
	server := New(store, jobs.New(store, jobs.Config{Threads: 1}), Config{})
	server.ioTimeout = time.Second

	lender := httptest.NewUnstartedServer(nil) // for its certificate, and a client that trusts it
	lender.EnableHTTP2 = true
	lender.StartTLS()
	defer lender.Close()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	var serving sync.WaitGroup
	t.Cleanup(serving.Wait)
	serving.Go(func() { server.runner.Serve(t.Context()) })
	serving.Go(func() { _ = server.Serve(t.Context(), tls.NewListener(listener, lender.TLS)) })

	answer, err := lender.Client().Post("https://"+listener.Addr().String()+lineL+"/runs?wait=true", "application/json", strings.NewReader(`{"mode": "full", "time_limit": "2s"}`))
	if err != nil {
		t.Fatal(err)
	}
	if answer.Body.Close(); answer.StatusCode != http.StatusOK || answer.ProtoMajor != 2 {
		t.Errorf("got %s over %s", answer.Status, answer.Proto)
	}
}

func TestAnUploadIsARepeatWhateverItsBoundary(t *testing.T) {
	s := newShop(t, Config{})
	upload := func(status int, list string) string {
		var body strings.Builder
		form := multipart.NewWriter(&body)
		file, _ := form.CreateFormFile("file", "late.csv")
		_, _ = file.Write([]byte(list))
		form.Close()
		return s.With("Idempotency-Key", "k1").With("Content-Type", form.FormDataContentType()).Expect(status, "POST", lineL+"/imports", body.String()).Body
	}
	if first, again := upload(201, "Width,Height\n600,400\n"), upload(201, "Width,Height\n600,400\n"); first != again {
		t.Errorf("got %s, and then %s", first, again)
	}
	upload(422, "Width,Height\n600,401\n")
}

func TestHeadIsGetWithNoBody(t *testing.T) {
	s := newShop(t, Config{})
	for _, path := range []string{"/healthz", "/", lineL + "/plan", "/api/v1/events/stream"} {
		if answer := s.Expect(200, "HEAD", path, ""); answer.Body != "" || answer.Header.Get("Content-Type") == "" {
			t.Errorf("%s answers %+v", path, answer)
		}
	}
	s.Expect(404, "HEAD", lineL+"/orders/none", "")
}

func TestIfMatchStarNeedsOnlyThatTheLineExists(t *testing.T) {
	s := newShop(t, Config{})
	s.With("If-Match", "*").Expect(200, "PUT", lineL, `{"lock_ahead": 1}`)
}

// TestPreconditionsAreAsTheManualSays holds If-Match to what was released, which departs from RFC 9110.
func TestPreconditionsAreAsTheManualSays(t *testing.T) {
	s := storyOn(t, "M", "{}")
	tag := s.Expect(200, "GET", s.path(""), "").Header.Get("ETag")
	for _, c := range []struct {
		header, value, line string
		status              int
	}{
		{"If-None-Match", "*", "M", 412},
		{"If-None-Match", `"999", ` + tag, "M", 412},
		{"If-None-Match", "*", "new", 201},
		{"If-Match", `"999"`, "M", 409},
		{"If-Match", tag, "absent", 409},
		{"If-Match", `"999", ` + tag, "M", 422},
		{"If-Match", "W/" + tag, "M", 422},
		{"If-Match", "*", "absent", 201},
		{"If-Match", strings.Trim(tag, `"`), "M", 200},
	} {
		s.With(c.header, c.value).Expect(c.status, "PUT", "/api/v1/lines/"+c.line, `{"lock_ahead": 1}`)
	}
	s.With("If-Match", tag).Expect(409, "POST", s.path("/stock"), `{"stock": [`+oneSheet+`]}`)
	s.With("If-Match", tag).Expect(200, "GET", s.path(""), "")
}

func TestAStreamCannotResumeBeyondTheLog(t *testing.T) {
	s := newShop(t, Config{})
	s.wantBody(s.With("Last-Event-ID", "9999").Expect(409, "GET", "/api/v1/events/stream", ""), "restored from a backup")
}
