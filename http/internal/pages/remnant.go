package pages

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/view/contour"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// remnantFinder is the search for remnants on the stock's page.
type remnantFinder struct {
	Query                url.Values
	Materials, Locations []string
	// Found has the smallest first, since that is the one to take.
	Found []unitRow
}

// IsAsked reports whether the page shows what was found, in place of all the stock.
func (f remnantFinder) IsAsked() bool { return f.Query.Has("material") }

func findRemnants(query url.Values, n notation.Notation, units []domain.UnitProgress) *remnantFinder {
	f := remnantFinder{Query: query}
	length, _ := domain.ParseLength(query.Get("length")) // the page's script has checked them
	width, _ := domain.ParseLength(query.Get("width"))
	for _, u := range units {
		if !u.Remnant {
			continue
		}
		material, face := n.Material(u.Material, u.Thickness), u.Face()
		f.Materials, f.Locations = append(f.Materials, material), append(f.Locations, u.Location)
		if u.IsRoll() {
			face.Width = domain.MaxLength
		}
		isLargeEnough := face.Width >= length && face.Height >= width || face.Width >= width && face.Height >= length
		if isLargeEnough && u.IsOdd() && length+width > 0 {
			isLargeEnough = contour.OfStock(u.Stock).Holds(geometry.Point{X: max(length.Float(), 1e-6), Y: max(width.Float(), 1e-6)})
		}
		isThere := strings.Contains(strings.ToLower(u.Location), strings.ToLower(strings.TrimSpace(query.Get("location"))))
		if isLargeEnough && isThere && cmp.Or(query.Get("material"), material) == material {
			f.Found = append(f.Found, unitRow{u, n.UnitSize(u.Stock), material})
		}
	}
	if f.Materials == nil {
		return nil
	}
	slices.SortStableFunc(f.Found, func(a, b unitRow) int { return cmp.Compare(a.Area(), b.Area()) })
	f.Materials, f.Locations = distinct(f.Materials), distinct(f.Locations)
	return &f
}

func distinct(texts []string) []string {
	slices.Sort(texts)
	return slices.DeleteFunc(slices.Compact(texts), func(text string) bool { return text == "" })
}
