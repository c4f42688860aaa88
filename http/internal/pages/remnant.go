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
	length, _ := domain.ParseLength(query.Get("length")) // the page's script has checked both lengths
	width, _ := domain.ParseLength(query.Get("width"))
	for _, u := range units {
		if !u.Remnant {
			continue
		}
		material := n.Material(u.Material, u.Thickness)
		f.Materials, f.Locations = append(f.Materials, material), append(f.Locations, u.Location)
		isThere := strings.Contains(strings.ToLower(u.Location), strings.ToLower(strings.TrimSpace(query.Get("location"))))
		if isThere && cmp.Or(query.Get("material"), material) == material && isLargeEnough(u.Stock, length, width) {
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

// isLargeEnough reports whether a rectangle fits on a unit, either way round. A side of 0 was not asked for.
func isLargeEnough(u domain.Stock, length, width domain.Length) bool {
	face := u.Face()
	if u.IsRoll() {
		face.Width = domain.MaxLength
	}
	if min(face.Width, face.Height) < min(length, width) || max(face.Width, face.Height) < max(length, width) {
		return false
	}
	return !u.IsOdd() || length+width <= 0 || contour.OfStock(u).Holds(geometry.Point{X: max(length.Float(), 1e-6), Y: max(width.Float(), 1e-6)})
}

func distinct(texts []string) []string {
	slices.Sort(texts)
	return slices.DeleteFunc(slices.Compact(texts), func(text string) bool { return text == "" })
}
