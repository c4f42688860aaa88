// Command webhook receives a server's events, and prints the orders that are complete.
//
//	export CUTPLAN_WEBHOOK_SECRET=whsec_$(openssl rand -base64 32)
//	go run ./examples/webhook &
//	cutplan serve --webhook http://127.0.0.1:9090 --webhook-types OrderCompleted
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"
)

// maxBody has room for the plan of a large line, in case all types of events are sent.
const maxBody = 256 << 20

type event struct {
	Line, Type string
	Data       struct{ Order string }
}

func main() {
	address := flag.String("listen", "127.0.0.1:9090", "the address to listen on")
	flag.Parse()
	verifier, err := standard.NewWebhook(os.Getenv("CUTPLAN_WEBHOOK_SECRET"))
	if err != nil {
		log.Fatal("CUTPLAN_WEBHOOK_SECRET: ", err)
	}
	listener, err := net.Listen("tcp", *address)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("http://%s\n", listener.Addr())
	log.Fatal(http.Serve(listener, receiver(verifier)))
}

func receiver(verifier *standard.Webhook) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBody))
		if err != nil || verifier.Verify(body, r.Header) != nil {
			http.Error(w, "not signed with our secret", http.StatusUnauthorized)
			return
		}
		var e event
		if json.Unmarshal(body, &e) == nil && e.Type == "OrderCompleted" {
			// An event may come twice. Store its id with what is done about it, and pass over one that is known.
			fmt.Printf("order %s of line %s is complete (%s)\n", e.Data.Order, e.Line, r.Header.Get("webhook-id"))
		}
	}
}
