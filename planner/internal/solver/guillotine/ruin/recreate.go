package ruin

import (
	"math"
	"slices"

	"github.com/cutplan/cutplan/planner/internal/kit/trial"
	"github.com/cutplan/cutplan/planner/internal/solver/guillotine/model"
)

// recreate places the pieces that were taken out or left over, large ones first. It gives
// up, and reports false, once the pieces that found no place weigh more than is allowed.
func (s *Search) recreate(allowed float64) bool {
	s.Line = s.Line[:0]
	for _, piece := range s.loose {
		s.Line = append(s.Line, trial.Waiting{Piece: piece})
	}
	for _, piece := range s.State.Over {
		s.Line = append(s.Line, trial.Waiting{Piece: piece, Stuck: true})
	}
	s.SortLine(s.random)
	s.work += 2 * int64(len(s.Line))
	for _, w := range s.Line {
		if !s.late() && (s.place(w) || s.open(w.Piece)) {
			continue
		}
		s.Trial.Over = append(s.Trial.Over, w.Piece)
		if allowed -= s.Weights[w.Piece]; allowed < 0 {
			return false
		}
	}
	return true
}

// choice is a way to place a piece.
type choice struct {
	sheet *sheet
	gap   *gap
	size  [2]int64
	loss  float64
}

// place puts a piece in the gap that suits it best, and reports whether there was one.
func (s *Search) place(w trial.Waiting) bool {
	piece, sheets := &s.job.Pieces[w.Piece], s.Trial.Sheets
	if w.Stuck {
		sheets = s.Fresh
	}
	short, long := min(piece.Size[0], piece.Size[1]), max(piece.Size[0], piece.Size[1])
	best := choice{loss: math.Inf(1)}
	s.work += int64(len(sheets)) / 4
	for _, t := range sheets {
		if short <= t.widest[0] && long <= t.widest[1] {
			s.weigh(&best, t, w.Piece)
		}
	}
	i := slices.Index(s.Trial.Sheets, best.sheet)
	if i < 0 {
		return false
	}
	g := *best.gap
	t := s.Edit(i)
	t.insert(&g, w.Piece, best.size)
	s.survey(t)
	return true
}

// weigh updates the best choice with the gaps of one sheet.
func (s *Search) weigh(best *choice, t *sheet, piece int32) {
	shapes, n := s.job.Pieces[piece].Shapes(t.frame)
	s.work += int64(len(t.gaps))
	for way := range n {
		width, height := shapes[way][0], shapes[way][1]
		for i := range t.gaps {
			g := &t.gaps[i]
			if (g.room[0]-width)|(g.room[1]-height) < 0 { // one branch instead of two, since they are hard to predict
				continue
			}
			loss := g.loss(width, height)
			if loss < best.loss && (best.sheet == nil || s.random.Float64() > trial.Blink) && s.allows(t, g, piece, shapes[way]) {
				best.sheet, best.gap, best.size[0], best.size[1], best.loss = t, g, width, height, loss
			}
		}
	}
}

// loss rates a gap for a piece that fits it, by how much the piece differs in size from its neighbour and by the room that it leaves.
func (g *gap) loss(width, height int64) float64 {
	along, across, hostAlong, hostAcross := width, height, g.host[0], g.host[1]
	if model.Axis(int(g.stage)) == 1 {
		along, across, hostAlong, hostAcross = across, along, hostAcross, hostAlong
	}
	if g.exact && across != hostAcross {
		return math.Inf(1)
	}
	step := float64(max(hostAcross-across, 0))*float64(along) + growWeight*float64(max(across-hostAcross, 0))*float64(hostAlong)
	w, h, roomW, roomH := float64(width), float64(height), float64(g.room[0]), float64(g.room[1])
	return step + roomWeight*(roomW*roomH-w*h) + edgeWeight*min((roomW-w)*h, (roomH-h)*w)
}

// allows reports whether a tree would stay valid with a piece in a gap.
func (s *Search) allows(t *sheet, g *gap, piece int32, size [2]int64) bool {
	if s.surelyValid(t) {
		return true
	}
	probe := &s.probe
	probe.frame, probe.nodes, probe.depth = t.frame, append(probe.nodes[:0], t.nodes...), 0
	probe.insert(g, piece, size)
	probe.measure(&s.job.Rules, 0)
	root := probe.nodes[0].size
	return root[0] <= t.length && root[1] <= t.frame.Size[1] && s.valid(probe)
}

// open places a piece on a new sheet from a random supply, if the goal can pay for one.
func (s *Search) open(piece int32) bool {
	if !s.affords(s.job.Cheapest) {
		return false
	}
	first := s.random.IntN(len(s.job.Supplies))
	for r := range s.job.Supplies {
		stock := s.next(&s.job.Supplies[(first+r)%len(s.job.Supplies)])
		if stock == nil || !s.affords(stock.Cost) {
			continue
		}
		frame := &stock.Frames[s.random.IntN(2)]
		if !frame.Allowed {
			frame = frame.Other()
		}
		t := s.Blank()
		t.frame, t.length = frame, frame.Size[0]
		t.clear()
		s.survey(t)
		s.Trial.Sheets, s.Trial.Cost = append(s.Trial.Sheets, t), s.Trial.Cost+stock.Cost
		if s.place(trial.Waiting{Piece: piece, Stuck: true}) {
			return true
		}
		s.Drop(len(s.Trial.Sheets)-1, stock.Cost)
	}
	return false
}

// affords reports whether the trial may cost so much more.
func (s *Search) affords(cost float64) bool { return s.Trial.Cost+cost <= s.maxCost }

// next returns a sheet of a supply that the trial has not taken, or nil.
func (s *Search) next(supply *model.Supply) *model.Sheet {
	s.round++
	for _, t := range s.Trial.Sheets {
		s.taken[t.frame.Sheet.Index] = s.round
	}
	s.work += int64(len(s.Trial.Sheets)) / 2
	first := 0
	if !supply.Fixed {
		first = s.random.IntN(len(supply.Sheets))
	}
	for i := range supply.Sheets {
		if stock := supply.Sheets[(first+i)%len(supply.Sheets)]; stock.Unlimited || s.taken[stock.Index] != s.round {
			return stock
		}
	}
	return nil
}
