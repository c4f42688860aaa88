package nesting

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

func TestAPieceIsProposedToLieAsItsCopyDoes(t *testing.T) {
	var angle job.Item
	if err := json.Unmarshal([]byte(`{"outline": [[0,0],[50,0],[50,10],[10,10],[10,30],[0,30]], "angles": [0,90,180,270]}`), &angle); err != nil {
		t.Fatal(err)
	}
	p := search.Problem{Stock: []job.Stock{{ID: "sheet", Width: 1000 * job.One, Height: 1000 * job.One}}}
	for i := range 4 {
		p.Pieces = append(p.Pieces, search.Piece{ID: job.PieceID(fmt.Sprint(i)), Item: &angle, Bulk: 700})
	}
	j := newInstance(p)
	w := newFieldFitter(newWorker(j, search.NewRandom(1, 0))).(*fieldFitter)
	poses := j.forms[0].poses
	// Two angles lie one within the other, a third lies turned and far away, and the fourth has no place.
	host := spot{at: geometry.Point{X: 500, Y: 500}, pose: poses[1]}
	w.load(&layout{bins: []bin{{end: 1000}}, spots: []spot{
		{at: geometry.Point{X: 100, Y: 100}, pose: poses[0]}, {at: geometry.Point{X: 110, Y: 110}, pose: poses[0]}, host, {bin: unplaced},
	}})
	sides := map[bool]bool{}
	for range 500 {
		s, ok := w.likeCopy(3, []int32{0})
		if !ok || s.at.X < 300 {
			continue
		}
		// A quarter turn takes the offset of (10, 10) to (-10, 10).
		by := s.at.Sub(host.at)
		if sides[by.Y > 0] = true; s.pose != host.pose || math.Abs(math.Abs(by.Y)-10)+math.Abs(by.X+by.Y) > 1e-6 {
			t.Fatalf("a proposal is turned by %v, and lies at %v from its host", s.pose.turn, by)
		}
	}
	if len(sides) != 2 {
		t.Errorf("proposals lay on %d sides of the host, not within it and around it", len(sides))
	}
}
