package domain

import (
	"slices"
	"strconv"

	"github.com/cutplan/cutplan/domain/job"
)

// DefectID names a defect on its stock unit.
type DefectID string

// Defect is a flaw that no piece may cover.
type Defect struct {
	ID DefectID `json:"id"`
	Rect
}

// UnitDefect is a defect that a list reports, with the unit that it is on.
type UnitDefect struct {
	Stock StockID `json:"stock"`
	Rect
}

// nextDefect returns the id for a new defect. It skips the ids of the defects that the same command has already decided on.
func (u *unit) nextDefect(decided int) DefectID {
	return DefectID(strconv.Itoa(u.Reported + decided + 1))
}

// numberDefects gives ids to the defects that the unit came with.
func (u *unit) numberDefects() {
	for range u.Defects {
		u.DefectIDs = append(u.DefectIDs, u.nextDefect(0))
		u.Reported++
	}
}

// ReportDefect records a defect, and returns its id. On a unit that is already
// cut, the defect passes on to the remnants that it reaches.
func (s *State) ReportDefect(id StockID, r Rect) ([]Event, DefectID, error) {
	events, err := s.reportDefect(id, r, map[StockID]int{})
	if err != nil {
		return nil, "", err
	}
	return events, s.units[id].nextDefect(0), nil
}

func (s *State) reportDefect(id StockID, r Rect, decided map[StockID]int) ([]Event, error) {
	u, err := s.unit(id, StatusAvailable, StatusStarted, StatusCut)
	if err != nil {
		return nil, err
	}
	var f Faults
	switch {
	case !s.line.input(&f).Defect(r, u.Stock):
		return nil, Errorf(Conflict, "a %s line takes no defects; scrap %s, or report the pieces that are spoiled", s.line.Process, id)
	case f.Err() != nil:
		return nil, f.Err()
	case u.Unlimited:
		return nil, Errorf(Conflict, "%s is unlimited stock; name one of its units", id)
	case len(u.Defects)+decided[id] >= job.MaxDefects:
		return nil, Errorf(Conflict, "%s already has the limit of %d defects; scrap it", id, job.MaxDefects)
	}
	events := []Event{&defectReported{id, Defect{u.nextDefect(decided[id]), r}}}
	decided[id]++
	for remnant, within := range s.remnants(u) {
		if part, reaches := r.Clip(within); reaches {
			passed, _ := s.reportDefect(remnant.ID, part, decided) // it fails if the remnant is full of defects, or was corrected to end short of this one
			events = append(events, passed...)
		}
	}
	return events, nil
}

type defectReported struct {
	Stock StockID `json:"stock"`
	Defect
}

func (e *defectReported) apply(s *State) {
	u := s.units[e.Stock]
	u.Reported++
	// Jobs share the old list, so it is copied.
	u.Defects, u.DefectIDs = append(slices.Clip(u.Defects), e.Rect), append(u.DefectIDs, e.ID)
	s.touchUnit(u)
	if u.Layout != nil && u.Status == StatusAvailable {
		s.disturbf("a defect was found on %s", u.ID)
	}
}

// WithdrawDefect takes back a defect that was reported by mistake.
func (s *State) WithdrawDefect(id StockID, defect DefectID) ([]Event, error) {
	u, err := s.unit(id, StatusAvailable, StatusStarted, StatusCut)
	if err != nil {
		return nil, err
	}
	if !slices.Contains(u.DefectIDs, defect) {
		return nil, Errorf(NotFound, "%s has no defect %.200s", id, defect)
	}
	return s.withdrawal(u, defect, 0), nil
}

// withdrawal takes a defect off a unit, and off the remnants that it has passed on to.
func (s *State) withdrawal(u *unit, defect DefectID, undoes int64) []Event {
	events, r := []Event{&defectWithdrawn{u.ID, defect, undoing{undoes}}}, u.Defects[slices.Index(u.DefectIDs, defect)]
	for remnant, within := range s.remnants(u) {
		if part, reaches := r.Clip(within); reaches && slices.Contains(remnant.Defects, part) {
			events = append(events, s.withdrawal(remnant, remnant.DefectIDs[slices.Index(remnant.Defects, part)], undoes)...)
		}
	}
	return events
}

type defectWithdrawn struct {
	Stock StockID  `json:"stock"`
	ID    DefectID `json:"id"`
	undoing
}

func (e *defectWithdrawn) apply(s *State) {
	u := s.units[e.Stock]
	i := slices.Index(u.DefectIDs, e.ID)
	s.dropDefects(u, e.ID)
	u.Defects, u.DefectIDs = slices.Concat(u.Defects[:i], u.Defects[i+1:]), slices.Delete(u.DefectIDs, i, i+1)
	s.touchUnit(u)
	if what := "a defect on " + string(u.ID) + " was withdrawn"; u.Status == StatusAvailable && e.Undoes > 0 {
		s.undone(e.Undoes, what)
	} else if u.Status == StatusAvailable && s.toStart > 0 {
		s.disturbf("%s", what)
	}
}

// dropDefects notes when some defects of a unit ceased to be.
func (s *State) dropDefects(u *unit, ids ...DefectID) {
	for _, id := range ids {
		u.Dropped = append(u.Dropped, droppedDefect{id, s.position})
	}
}

type droppedDefect struct {
	ID DefectID
	At int64
}
