package domain

import (
	"reflect"
	"regexp"
	"sort"
	"time"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/view/flow"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// Line is a work centre of one or more like machines, with its settings.
type Line struct {
	ID      LineID  `json:"id"`
	Process Process `json:"process"`
	Unit    string  `json:"unit"`
	Rules   Rules   `json:"rules"`
	// Calendar says when the line works.
	Calendar *job.Calendar `json:"calendar,omitzero"`
	// Schedule is a cron expression, or "off". Package jobs reads it.
	Schedule string `json:"schedule"`
	// TimeLimit is the time that a full run takes, unless told otherwise.
	TimeLimit Duration `json:"time_limit"`
	// LockAhead is the number of planned layouts that change only if they become invalid.
	LockAhead  int  `json:"lock_ahead"`
	AutoRepair bool `json:"auto_repair"`
	MaxStarted int  `json:"max_started"`
	// HorizonDays, if set, is how far ahead a piece can be due and still have stock spent on it.
	HorizonDays *int `json:"horizon_days"`
	// ChangeCost is the percentage of a stock unit that a repair will waste to leave one more layout alone.
	ChangeCost float64 `json:"change_cost"`
	// MinSaving is the percentage of the planned stock that a scheduled run must save to replace a valid plan.
	MinSaving float64 `json:"min_saving"`
	// MachineFormat is that of the line's files in an outbox: "ptx", "otd", "dxf" or "gcode". By default it is the first that the process has.
	MachineFormat string     `json:"machine_format,omitzero"`
	Label         LabelLines `json:"label,omitzero"`
	// Cutter says how G-code is written. Plans do not depend on it.
	Cutter Cutter `json:"cutter,omitzero"`
	// Mappings holds the answers that were given about the columns of lists.
	Mappings *Mappings `json:"mappings,omitzero"`
}

const (
	// MaxTimeLimit bounds the time of one run.
	MaxTimeLimit = Duration(6 * time.Hour)

	maxLookAhead = 1000 // layouts locked, or started at once
	maxHorizon   = 3650
)

// Line returns the line's settings: the defaults, if it does not exist yet.
func (s *State) Line() Line {
	if s.revision > 0 {
		return s.line
	}
	return Line{
		ID: s.id, Process: Guillotine, Unit: "mm", Schedule: "0 2 * * *", TimeLimit: Duration(time.Minute),
		AutoRepair: true, MaxStarted: 1, ChangeCost: 15, MinSaving: 0.25,
	}
}

// Define creates the line, changes its settings, or brings it back from the archive.
func (s *State) Define(l Line) ([]Event, error) {
	l.ID, l.Rules = s.id, l.job(nil, nil).Rules
	if s.revision > 0 && !s.archived && reflect.DeepEqual(l, s.line) {
		return nil, nil
	}
	if hasData := len(s.ordered)+len(s.entries) > 0; hasData && (l.Process != s.line.Process || l.Unit != s.line.Unit) {
		return nil, Errorf(Conflict, "line %s has orders or stock, so it stays a %s line in %s", s.id, s.line.Process, s.line.Unit)
	} else if hasData && l.Rules.Bars != s.line.Rules.Bars {
		return nil, Errorf(Conflict, "line %s has orders or stock, so its rule bars stays %t", s.id, s.line.Rules.Bars)
	}
	if err := l.validate(); err != nil {
		return nil, err
	}
	e := &lineDefined{Line: l}
	if s.revision > 0 {
		e.noted = note(fieldChanges(s.line, l))
	}
	if l.Rules.Machines != s.line.Rules.Machines && l.Rules.Machines != "" {
		j := l.job(nil, nil)
		j.Start = s.plan.Start
		e.Machines = s.newMachines(s.course(flow.New(j, planCatalogue{s})))
	}
	return []Event{e}, nil
}

func (l Line) validate() error {
	var f Faults
	fault.ID(&f, "line", string(l.ID), "~")
	fault.ID(&f, "unit", l.Unit, "")
	fault.ID(&f, "schedule", l.Schedule, "")
	if l.input(&f).Rules() {
		fault.OneOf(&f, "machine_format", l.MachineFormat, trait.Of(l.Process).Formats...)
	}
	if l.MachineFormat == "otd" && l.Rules.Kerf != 0 {
		f.Addf("machine_format", "otd is for glass tables, which have no kerf; for a saw, use ptx")
	}
	l.Cutter.validate(&f, l.Process)
	fault.Between(&f, "time_limit", l.TimeLimit, Duration(time.Millisecond), MaxTimeLimit)
	fault.Between(&f, "lock_ahead", l.LockAhead, 0, maxLookAhead)
	fault.Between(&f, "max_started", l.MaxStarted, 1, maxLookAhead)
	fault.Between(&f, "change_cost", l.ChangeCost, 0, 100)
	fault.Between(&f, "min_saving", l.MinSaving, 0, 100)
	l.Mappings.validate(&f)
	l.Label.Check(&f, "label")
	if l.HorizonDays != nil {
		fault.Between(&f, "horizon_days", *l.HorizonDays, 0, maxHorizon)
	}
	return f.Err()
}

// job returns copies of some items and stock as a job under the line's rules.
func (l Line) job(items []Item, stock []Stock) Job {
	return Job{Process: l.Process, Unit: l.Unit, Rules: l.Rules, Calendar: l.Calendar, Items: items, Stock: stock}.AsBars()
}

func (l Line) input(f *Faults) job.Input { return l.job(nil, nil).Input(f) }

type lineDefined struct {
	Line
	noted
	dealt
}

func (e *lineDefined) apply(s *State) {
	old := s.line
	wasArchived := s.archived
	s.line, s.archived = e.Line, false
	e.deal(s)
	s.touched.line()
	if old.Schedule != e.Schedule || wasArchived {
		s.runs.Scheduled = s.at
	}
	if !reflect.DeepEqual(old.HorizonDays, e.HorizonDays) && s.toStart > 0 {
		s.disturbf("the horizon changed")
	}
	if old.Rules != e.Rules {
		if s.former = append(s.former, formerRules{old.Rules, s.position}); s.toStart > 0 {
			s.disturbf("the rules changed")
		}
	}
}

// formerRules are rules that the line had until the event at some position.
type formerRules struct {
	Rules Rules
	Until int64
}

func (s *State) rulesChangedAt() int64 {
	if len(s.former) == 0 {
		return 0
	}
	return s.former[len(s.former)-1].Until
}

// rulesOf returns the rules under which a unit was started, or nil if it was not, or they still hold.
func (s *State) rulesOf(u *unit) *Rules {
	if u.StartedAt == 0 || u.StartedAt > s.rulesChangedAt() {
		return nil
	}
	return &s.former[sort.Search(len(s.former), func(i int) bool { return s.former[i].Until > u.StartedAt })].Rules
}

// Archive takes the line out of the lists and the schedule, and cancels its runs. Its history stays.
func (s *State) Archive() ([]Event, error) {
	if s.archived {
		return nil, nil
	}
	var events []Event
	for _, r := range s.runs.Active {
		events = append(events, &runEnded{Run: r.ID, State: RunCancelled})
	}
	return append(events, &lineArchived{}), nil
}

// Archived reports whether the line is archived.
func (s *State) Archived() bool { return s.archived }

// InUse returns a [Conflict] if the line is archived.
func (s *State) InUse() error {
	if s.archived {
		return Errorf(Conflict, "line %s is archived; a PUT of the line brings it back", s.id)
	}
	return nil
}

type lineArchived struct{}

func (*lineArchived) apply(s *State) {
	s.archived = true
	s.touched.line()
}

// Zone returns the line's time zone: that which its schedule or its calendar names, or else the given one.
func (l Line) Zone(otherwise *time.Location) *time.Location {
	if m := zoneInSchedule.FindStringSubmatch(l.Schedule); m != nil {
		if zone, err := time.LoadLocation(m[1]); err == nil {
			return zone
		}
	}
	if l.Calendar != nil && l.Calendar.Zone != "" {
		return l.Calendar.Location()
	}
	return otherwise
}

var zoneInSchedule = regexp.MustCompile(`^(?:CRON_)?TZ=(\S+)`)

// Today returns the day that it is on the line at some time. A line that names no zone is in that of the time.
func (s *State) Today(now time.Time) Date { return DateOf(now.In(s.line.Zone(now.Location()))) }
