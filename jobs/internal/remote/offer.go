package remote

import (
	"fmt"
	"sync"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner"
	"github.com/cutplan/cutplan/planner/verify"
)

// offer is a task, as the server that has queued its ticket sees it.
type offer struct {
	id       string
	lane     lane
	body     []byte
	settings settings
	progress func(domain.Totals)
	made     time.Time

	// claimed is closed at the first call, and ended once result or err is set.
	claimed, ended chan struct{}
	result         []byte
	err            error

	mu      sync.Mutex
	uploads map[string][]byte // the result so far, by the id of each claim
	heard   time.Time         // at the last call
	began   time.Time         // at the first call of the last claim
	wrapUp  bool
}

func (o *offer) subject() string { return ticketSubjects + string(o.lane) + "." + o.id }

func isClosed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func (o *offer) answer(c call, chunkSize int) answer {
	o.mu.Lock()
	defer o.mu.Unlock()
	if isClosed(o.ended) {
		return answer{Drop: true}
	}
	upload, known := o.uploads[c.Claim]
	if o.heard = time.Now(); !known {
		if o.uploads[c.Claim], o.began = nil, o.heard; len(o.uploads) == 1 {
			close(o.claimed)
		}
	}
	switch c.Operation {
	case fetch:
		s := o.settings
		if o.lane == extra && s.Time > 0 { // an extra copy ends when the original does
			s.Time = max(s.Time-time.Since(o.made), time.Millisecond)
		}
		return answer{Chunk: chunkOf(o.body, c.Chunk.Offset, chunkSize), Settings: s}
	case beat:
		if c.Best != nil && o.progress != nil {
			o.progress(*c.Best)
		}
	case deliver:
		if c.Chunk.Offset != len(upload) { // the chunk came twice
			break
		}
		if o.uploads[c.Claim] = append(upload, c.Chunk.Data...); c.Chunk.Last || len(upload) > maxBody {
			o.result = o.uploads[c.Claim]
			close(o.ended)
		}
	case fail:
		o.err = fmt.Errorf("a worker failed: %.300s", c.Error)
		close(o.ended)
	}
	return answer{WrapUp: o.wrapUp}
}

// plan returns the result of an offer that has ended, if the verifier accepts it.
func (o *offer) plan(task planner.Task) (domain.Plan, error) {
	if o.err != nil {
		return domain.Plan{}, o.err
	}
	plan, err := unpack[domain.Plan](o.result)
	if err == nil {
		err = verify.Check(task.Job, plan)
	}
	if err != nil {
		return domain.Plan{}, fmt.Errorf("a worker's plan is refused: %w", err)
	}
	return plan, nil
}

// contact is what the server has heard from workers about an offer. Its times are zero until the offer is claimed.
type contact struct {
	claims       int
	began, heard time.Time
}

func (o *offer) contact() contact {
	o.mu.Lock()
	defer o.mu.Unlock()
	return contact{len(o.uploads), o.began, o.heard}
}

func (o *offer) askToWrapUp() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.wrapUp = true
}
