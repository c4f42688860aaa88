package flow

import (
	"cmp"
	"math"
	"slices"

	"github.com/cutplan/cutplan/domain/job"
)

// Times is when some steps are cut, and where.
type Times struct {
	job.Timing
	Setups int
	// Begins and Ends hold seconds of work, or 0 for a step that is cut. Machines is nil if the rules name no machines.
	Begins, Ends []float64
	Machines     []string
	// Late holds the days by which each group is late. It is nil if there is no clock.
	Late []int
}

// machine is the state of one machine while [Shop.Times] goes through the steps.
type machine struct {
	name     string
	free     float64
	last     int // its latest step, from 1
	material string
}

func (m *machine) changesFor(step *Step) bool { return m.last > 0 && m.material != step.material }

// floor follows steps over the machines.
type floor struct {
	*Shop
	machines []*machine // the shop's, and then any that has been taken out since it was given a layout
	began    float64
	stacks   map[Group]float64 // when the latest step of each ends
}

// Times works out when each step is cut. A step with no machine goes to the machine on which its cutting can begin first.
func (s *Shop) Times(steps []*Step) Times {
	t, f := Times{Begins: make([]float64, len(steps)), Ends: make([]float64, len(steps))}, floor{Shop: s, stacks: map[Group]float64{}}
	for _, name := range s.machines {
		f.machines = append(f.machines, &machine{name: name})
	}
	var book struct {
		pattern string
		sheets  int
		on      *machine
	}
	for i, step := range steps {
		m, joins := book.on, step.pattern != "" && step.pattern == book.pattern && book.sheets < s.job.Rules.Book
		if !joins || step.Machine != "" {
			m = f.choose(step)
		}
		if !step.cut {
			if book.sheets++; !joins || m != book.on {
				book.pattern, book.sheets, book.on = step.pattern, 1, m
				f.cut(step, m)
			}
			if t.Begins[i], t.Ends[i], t.Seconds = f.began, m.free, max(t.Seconds, m.free); m.changesFor(step) {
				t.Setups++
			}
			f.noteStacks(step, m.free)
		}
		if m.last, m.material = i+1, step.material; s.machines[0] != "" {
			t.Machines = append(t.Machines, m.name)
		}
	}
	if s.Clock != nil && t.Seconds > 0 {
		s.countLate(steps, &t)
	}
	t.Seconds = math.Round(t.Seconds*1e6) / 1e6
	return t
}

func (f *floor) choose(step *Step) *machine {
	if step.Machine != "" {
		i := slices.IndexFunc(f.machines, func(m *machine) bool { return m.name == step.Machine })
		if i < 0 {
			i, f.machines = len(f.machines), append(f.machines, &machine{name: step.Machine})
		}
		return f.machines[i]
	}
	ready := f.ready(step)
	begin := func(m *machine) float64 { return max(ready, m.free) + f.setup(step, m) }
	return slices.MinFunc(f.machines[:f.Machines()], func(a, b *machine) int { return cmp.Or(cmp.Compare(begin(a), begin(b)), a.last-b.last) })
}

// ready returns when a step could begin on a machine that is free.
func (f *floor) ready(step *Step) float64 {
	ready := max(f.began, f.arrival(step))
	for i := 0; len(f.stacks) > 0 && i < len(step.Shares); i++ {
		ready = max(ready, f.stacks[step.Shares[i].Group])
	}
	return ready
}

func (f *floor) setup(step *Step, m *machine) float64 {
	if m.changesFor(step) {
		return f.job.Rules.SetupTime
	}
	return 0
}

func (f *floor) cut(step *Step, m *machine) {
	f.began = max(f.ready(step), m.free)
	m.free = f.began + f.setup(step, m) + step.Seconds
}

// noteStacks records when the step's stacks can go on. One machine needs no record, since there each step waits for all before it.
func (f *floor) noteStacks(step *Step, end float64) {
	for i := 0; len(f.machines) > 1 && i < len(step.Shares); i++ {
		if g := step.Shares[i].Group; f.names[g].kind == stack {
			f.stacks[g] = end
		}
	}
}

// dealGain is the least share of the total time that moving layouts to other machines must save.
const dealGain = 0.02

// Deal gives each step a machine, and returns their names. Steps keep the machines that they have, unless sharing them out anew is
// clearly better. Even then, frozen and pinned steps stay, and so does each machine's next step, whose stock may have been fetched.
func (s *Shop) Deal(steps []*Step) []string {
	loose, isNext := slices.Clone(steps), map[string]bool{}
	for _, name := range s.job.Rules.Machines.Names() {
		isNext[name] = true
	}
	for i, step := range steps {
		if _, isKnown := isNext[step.Machine]; step.frozen {
			continue
		} else if !isKnown {
			step.Machine = ""
		}
		if !step.Exempt && !isNext[step.Machine] {
			loose[i] = new(*step)
			loose[i].Machine = ""
		} else if step.Machine != "" {
			isNext[step.Machine] = false
		}
	}
	if len(isNext) > 0 {
		best := s.Times(steps)
		if anew := s.Times(loose); s.isClearlyBetter(anew, best) {
			best = anew
		}
		for i, name := range best.Machines {
			steps[i].Machine = name
		}
	}
	machines := make([]string, len(steps))
	for i, step := range steps {
		machines[i] = step.Machine
	}
	return machines
}

// isClearlyBetter reports whether a is less late than b or, if they are as late, shorter by [dealGain].
func (s *Shop) isClearlyBetter(a, b Times) bool {
	return a.LateDays < b.LateDays || a.LateDays == b.LateDays && s.length(a) < (1-dealGain)*s.length(b)
}

// length returns how long some work takes. With no times, that is the most steps on one machine.
func (s *Shop) length(t Times) float64 {
	most, counts := 0.0, map[string]float64{}
	for i := 0; !HasTimes(s.job.Rules) && i < len(t.Machines); i++ {
		counts[t.Machines[i]]++
		most = max(most, counts[t.Machines[i]])
	}
	return most + t.Seconds
}

// arrival returns the second of work from which a step's stock is there.
func (s *Shop) arrival(step *Step) float64 {
	if s.Clock == nil || step.available <= s.Clock.first {
		return 0
	}
	return s.Clock.ByEndOf(min(step.available.Day(), s.Clock.today+maxDays) - 1)
}

func (s *Shop) countLate(steps []*Step, t *Times) {
	t.Late = make([]int, len(s.names))
	for i, step := range steps {
		if step.cut || step.Due == Undated {
			continue
		}
		day := s.Clock.DayOf(t.Ends[i])
		for _, share := range step.Shares {
			t.Late[share.Group] = max(t.Late[share.Group], day-share.Due)
		}
	}
	for _, days := range t.Late {
		t.LateOrders, t.LateDays = t.LateOrders+min(days, 1), t.LateDays+days
	}
}

// undatedLag is how many days after any dated piece an undated one counts as due.
const undatedLag = 10_000

// Disorder measures how far the steps are from the order of their dates. For each step that is free to move, it adds
// the days by which that step is due later than the earliest due step behind it.
func Disorder(steps []*Step) (days int) {
	soonest := Undated
	for _, step := range slices.Backward(steps) {
		if !step.Exempt && !step.urgent {
			soonest = min(soonest, step.Due)
			days += min(step.Due-soonest, undatedLag)
		}
	}
	return days
}
