package remote

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"io"
	"time"

	"github.com/cutplan/cutplan/domain"
)

// The names hold the protocol's version, so that programs that would misread one another never meet.
const (
	streamName      = "CUTPLAN_V1"
	ticketSubjects  = "cutplan.v1.ticket."
	serverSubjects  = "cutplan.v1.server."
	presenceSubject = "cutplan.v1.worker"

	// maxBody bounds a task or a plan, packed or not. The largest job is a tenth of it.
	maxBody = 1 << 30
)

// lane is one of the queues in the stream: for short tasks, long ones, or extra copies.
type lane string

const (
	short lane = "short"
	long  lane = "long"
	extra lane = "extra"
)

// timing is how long each side waits for the other.
type timing struct {
	// beat is the time between a worker's calls, and between its signs of life.
	beat time.Duration
	// poll is how soon either side notices that a restart of NATS has emptied the stream.
	poll time.Duration
	// claim is the silence after which NATS gives a ticket to another worker.
	claim time.Duration
	// A server solves a task itself after this much silence. Workers wait as long for the server.
	shortGrace, longGrace time.Duration
	// linger is how long a task's plan waits for the plans of its extra copies.
	linger time.Duration
}

var usualTiming = timing{beat: 250 * time.Millisecond, poll: 2 * time.Second, claim: 5 * time.Second, shortGrace: time.Second, longGrace: 10 * time.Second, linger: time.Second}

// ticket is a message in the stream.
type ticket struct {
	ID     string `json:"id"`
	Server string `json:"server"` // the subject to call
}

// presence is a worker's sign of life.
type presence struct {
	Worker string `json:"worker"`
	Busy   bool   `json:"busy,omitzero"`
	Gone   bool   `json:"gone,omitzero"`
}

type operation string

const (
	fetch   operation = "fetch"
	beat    operation = "beat"
	deliver operation = "deliver"
	fail    operation = "fail"
)

// call is a worker's request. Each can be repeated.
type call struct {
	Operation operation `json:"operation"`
	Ticket    string    `json:"ticket"`
	// Claim tells apart the workers that hold one ticket.
	Claim string         `json:"claim"`
	Chunk chunk          `json:"chunk,omitzero"`
	Best  *domain.Totals `json:"best,omitzero"`
	Error string         `json:"error,omitzero"`
}

type chunk struct {
	Offset int    `json:"offset"`
	Data   []byte `json:"data,omitzero"`
	Last   bool   `json:"last,omitzero"`
}

func chunkOf(body []byte, offset, size int) chunk {
	offset = min(max(offset, 0), len(body))
	end := min(offset+size, len(body))
	return chunk{offset, body[offset:end], end == len(body)}
}

// answer is the server's reply.
type answer struct {
	// Drop says that the ticket has ended, and WrapUp that its best plan so far is wanted now.
	Drop     bool     `json:"drop,omitzero"`
	WrapUp   bool     `json:"wrap_up,omitzero"`
	Chunk    chunk    `json:"chunk,omitzero"`
	Settings settings `json:"settings,omitzero"`
}

// settings are the options in which the copies of one task differ.
type settings struct {
	Time   time.Duration `json:"time,omitzero"`
	Work   int64         `json:"work,omitzero"`
	Seed   uint64        `json:"seed,omitzero"`
	Afresh bool          `json:"afresh,omitzero"`
}

func pack[T any](value T) ([]byte, error) {
	var body bytes.Buffer
	w, _ := gzip.NewWriterLevel(&body, gzip.BestSpeed) // the level is valid
	if err := json.NewEncoder(w).Encode(value); err != nil {
		return nil, err
	}
	err := w.Close()
	return body.Bytes(), err
}

// unpack refuses unknown fields, since they could be rules that this release would ignore.
func unpack[T any](body []byte) (value T, err error) {
	r, err := gzip.NewReader(bytes.NewReader(body))
	if err != nil {
		return value, err
	}
	decoder := json.NewDecoder(io.LimitReader(r, maxBody))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&value)
	return value, err
}

// encode cannot fail: the only floats in these messages are those of totals, which are finite.
func encode[T ticket | presence | call | answer](message T) []byte {
	data, _ := json.Marshal(message)
	return data
}
