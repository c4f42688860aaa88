package sequence

import (
	"context"

	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

// pace estimates how long pieces take to cut, before they have layouts.
type pace struct {
	*sequencer
	cutting float64 // the seconds for the cuts of one piece
	loading float64 // the seconds for layouts and setups, for a sheet's worth of pieces
}

// chooseTimetable returns the timetable to search from: one that keeps the dates, unless lateness is priced so low that it pays.
func (s *sequencer) chooseTimetable(ctx context.Context, parcels []*parcel) timetable {
	noTime := func(*parcel) float64 { return 0 }
	if !s.Timed() {
		return s.firstTimetable(parcels, noTime)
	}
	// The work depends on the timetable, so a short search comes first to tell how much there is.
	p := s.samplePace(ctx, parcels)
	p.learn(s.boardOf(s.firstTimetable(parcels, p.secondsOf)))
	dated := s.firstTimetable(parcels, p.secondsOf)
	scouted := s.improve(ctx, dated, shareScouting)
	if p.learn(scouted); s.LateCost() < cheapLateness {
		timeless := s.firstTimetable(parcels, noTime)
		if p.costOf(timeless, s.improve(ctx, timeless, shareScouting)) < p.costOf(dated, scouted) {
			return timeless
		}
	}
	return s.firstTimetable(parcels, p.secondsOf)
}

// costOf returns the estimate of a timetable's board, with the days by which its parcels may be late.
func (p *pace) costOf(t timetable, b *board) float64 {
	worked := make([]float64, t.slots)
	for i, booked := range t.bookings {
		worked[b.stays[i].from] += p.secondsOf(booked.parcel)
	}
	for slot := 1; slot < len(worked); slot++ {
		worked[slot] += worked[slot-1]
	}
	days := 0
	for i, booked := range t.bookings {
		days += max(p.Shop.Clock.DayOf(p.secondsBefore+worked[b.stays[i].to])-booked.due, 0)
	}
	return b.cost() + p.LateCost()*float64(days)
}

// samplePace solves the parcels that come first, to count their cuts.
func (s *sequencer) samplePace(ctx context.Context, parcels []*parcel) *pace {
	p := &pace{sequencer: s, loading: s.Job.Rules.LayoutTime / s.Process.Yield}
	if s.Job.Rules.CutTime+s.Job.Rules.MetreTime == 0 {
		return p
	}
	problem := search.Problem{Stock: s.Spare()}
	for i := 0; i < len(parcels) && len(problem.Pieces) < samplePieces; i++ {
		for _, pc := range parcels[i].pieces[:min(len(parcels[i].pieces), samplePieces)] {
			problem.Pieces = append(problem.Pieces, pc.Piece)
		}
	}
	problem.Pieces = s.Fitting(problem.Pieces, problem.Stock)
	s.Budget.Briefly(sampleWork, func() {
		seconds, placed := 0.0, 0
		for _, l := range s.Solve(ctx, shareSample, problem, search.Effort{}).Layouts {
			seconds, placed = seconds+(s.Shop.Bare(l).Seconds-s.Job.Rules.LayoutTime), placed+len(l.Placements)
		}
		p.cutting = seconds / float64(max(placed, 1))
	})
	return p
}

// learn takes the number of layouts and setups from a board's estimate.
func (p *pace) learn(b *board) {
	var seconds, bulk float64
	for _, lots := range b.lots {
		visits, sheets := lots.estimate(b.yields)
		if seconds += p.Job.Rules.LayoutTime * float64(sheets); len(b.lots) > 1 {
			seconds += p.Job.Rules.SetupTime * min(float64(visits)*float64(p.Shop.Machines()), float64(sheets))
		}
		for _, l := range lots {
			bulk += float64(l.sheets)
		}
	}
	if bulk > 0 {
		p.loading = seconds / bulk
	}
}

func (p *pace) secondsOf(parcel *parcel) (seconds float64) {
	for _, pc := range parcel.pieces {
		seconds += pc.Flow.Seconds + p.cutting + p.loading*pc.Bulk/p.materials[p.numbers[pc.Material]].room
	}
	return seconds * (1 + timeMargin) / float64(p.Shop.Machines())
}
