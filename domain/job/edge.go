package job

import "github.com/cutplan/cutplan/internal/base/fault"

// Edges says what is done to an item's sides after it is cut, as it lies unturned.
type Edges struct {
	Left   Edge `json:"left,omitzero"`
	Right  Edge `json:"right,omitzero"`
	Bottom Edge `json:"bottom,omitzero"`
	Top    Edge `json:"top,omitzero"`
}

// Edge is a band, or work such as grinding.
type Edge struct {
	Name string `json:"name,omitzero"`
	// Allowance is added to the finished size to give the size to cut: below 0 for a band, above 0 for grinding.
	Allowance Length `json:"allowance,omitzero"`
}

// CutSize returns the size at which the item is cut. Its Width and Height are the finished size.
func (it Item) CutSize() (width, height Length) {
	e := it.Edges
	return it.Width + e.Left.Allowance + e.Right.Allowance, it.Height + e.Bottom.Allowance + e.Top.Allowance
}

func validateAllowances(f *fault.Faults, at string, it Item) {
	if it.Edges == (Edges{}) {
		return
	}
	for i, e := range []Edge{it.Edges.Left, it.Edges.Right, it.Edges.Bottom, it.Edges.Top} {
		side := at + "edges." + []string{"left", "right", "bottom", "top"}[i]
		fault.Text(f, side+".name", e.Name)
		fault.Between(f, side+".allowance", e.Allowance, -MaxLength, MaxLength)
	}
	if width, height := it.CutSize(); min(it.Width, it.Height) > 0 && (min(width, height) <= 0 || max(width, height) > MaxLength) {
		f.Addf(at+"edges", "leave %s x %s to cut, which is not above 0 and up to %s", width, height, MaxLength)
	}
}
