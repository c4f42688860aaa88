package domain

import (
	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/internal/base/fault"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// Cutter describes a laser, a plasma torch or a water jet. Its lengths are in the job's unit, and its feeds in that unit a minute.
type Cutter struct {
	// Dialect is "grbl", which is the default, or "linuxcnc".
	Dialect string               `json:"dialect,omitzero"`
	Feed    job.Optional[Length] `json:"feed,omitzero"`
	// Power is the S word. Marks are left out if MarkPower is 0.
	Power     job.Optional[float64] `json:"power,omitzero"`
	MarkFeed  job.Optional[Length]  `json:"mark_feed,omitzero"`
	MarkPower job.Optional[float64] `json:"mark_power,omitzero"`
	Passes    job.Count             `json:"passes,omitzero"`
	Kerf      Length                `json:"kerf,omitzero"`
	// Lead is the length of the cut from where the sheet is pierced to a piece's edge.
	Lead       Length  `json:"lead,omitzero"`
	PierceTime float64 `json:"pierce_time,omitzero"` // in seconds
	// Tabs is the number of bridges that hold each piece in the sheet.
	Tabs     int                  `json:"tabs,omitzero"`
	TabWidth job.Optional[Length] `json:"tab_width,omitzero"`
}

// Validate returns an [Invalid] error that names each bad field.
func (c Cutter) Validate() error {
	var f Faults
	c.validate(&f, Nesting)
	return f.Err()
}

func (c Cutter) validate(f *Faults, p Process) {
	const least, longest, fastest, strongest = One / 1000, 100 * One, 1_000_000 * One, 100_000
	if c != (Cutter{}) && !trait.Of(p).HasCutter {
		f.Addf("cutter", "is only for nesting and rectangles")
	}
	positive := func(field string, l job.Optional[Length], most Length) {
		if l.Set {
			fault.Between(f, field, l.Value, least, most)
		}
	}
	fault.OneOf(f, "cutter.dialect", c.Dialect, "grbl", "linuxcnc")
	positive("cutter.feed", c.Feed, fastest)
	fault.Between(f, "cutter.power", c.Power.Value, 0, strongest)
	positive("cutter.mark_feed", c.MarkFeed, fastest)
	fault.Between(f, "cutter.mark_power", c.MarkPower.Value, 0, strongest)
	fault.Between(f, "cutter.passes", max(c.Passes, 1), 1, 20)
	fault.Between(f, "cutter.kerf", c.Kerf, 0, longest)
	fault.Between(f, "cutter.lead", c.Lead, 0, longest)
	fault.Between(f, "cutter.pierce_time", c.PierceTime, 0, 600)
	fault.Between(f, "cutter.tabs", c.Tabs, 0, 20)
	positive("cutter.tab_width", c.TabWidth, longest)
}
