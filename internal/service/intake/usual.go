package intake

import (
	"cmp"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// common holds a size of stock that a trade often has, in millimetres and in inches.
type common struct{ mm, in domain.Stock }

func sheet(width, height, widthIn, heightIn domain.Length) common {
	return common{domain.Stock{Width: width * domain.One, Height: height * domain.One}, domain.Stock{Width: widthIn * domain.One, Height: heightIn * domain.One}}
}

var (
	board, plate, bar = sheet(2800, 2070, 96, 48), sheet(3210, 2250, 130, 96), sheet(6000, 0, 144, 0)

	commonSizes = map[domain.Process]common{
		domain.Guillotine: board, domain.Rectangles: board, domain.Shaped: plate, domain.Nesting: sheet(3000, 1500, 120, 60),
		domain.Slitting: {domain.Stock{Width: 1250 * domain.One, Length: 500_000 * domain.One}, domain.Stock{Width: 48 * domain.One, Length: 18_000 * domain.One}},
		domain.Loading:  {mm: domain.Stock{Length: 13_600 * domain.One, Width: 2450 * domain.One, Height: 2700 * domain.One, MaxWeight: 24_000 * domain.One}},
	}
)

// Usual returns the size that most of a line's kinds of stock have, the largest of those if several do. If it has had no
// stock, that is a size that its trade often has. It may be the zero value.
func Usual(state *domain.State) domain.Stock {
	if kinds := state.Kinds(); len(kinds) > 0 {
		counts := map[domain.Rect]int{}
		for _, k := range kinds {
			counts[k.Face()]++
		}
		k := slices.MaxFunc(kinds, func(a, b domain.Stock) int {
			return cmp.Or(counts[a.Face()]-counts[b.Face()], cmp.Compare(a.Area(), b.Area()))
		})
		return domain.Stock{Width: k.Width, Height: k.Height, Length: k.Length, MaxWeight: k.MaxWeight}
	}
	line := state.Line()
	sizes := commonSizes[line.Process]
	if line.Rules.Bars {
		sizes = bar
	} else if trait.IsGlassTable(line.Process, line.Rules) {
		sizes = plate
	}
	return map[string]domain.Stock{"mm": sizes.mm, "in": sizes.in}[line.Unit]
}

// Shortage is [domain.State.Shortage], for a line that may never have had stock. It then assumes the usual size, and says so.
func Shortage(state *domain.State, today domain.Date) (job domain.Job, isAssumed bool) {
	job = state.Shortage(today)
	usual := Usual(state)
	if usual.Width+usual.Height == 0 || slices.ContainsFunc(job.Stock, func(s domain.Stock) bool { return s.Unlimited }) {
		return job, false
	}
	usual.ID, usual.Unlimited, usual.Available = "usual", true, today
	job.Stock = append(job.Stock, perMaterial(usual, job.Items)...)
	return job.AsBars(), true
}
