package formats

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/cad"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/geometry"
)

// curveTolerance is how far a flattened curve may stand out from the true one, in millimetres.
const curveTolerance = 0.1

var dxfStart = regexp.MustCompile(`^(\x{feff})?\s*(0\s+SECTION|999\s*[\r\n])`)

func isDXF(name string, data []byte) bool {
	return strings.EqualFold(filepath.Ext(name), ".dxf") || dxfStart.Match(data[:min(len(data), 100)])
}

// outlineProcess returns the process of a file that holds outlines.
func (r Reader) outlineProcess(name string) (domain.Process, error) {
	process := cmp.Or(r.Process, domain.Nesting)
	if !dialects[process].outlines {
		return "", domain.Errorf(domain.Invalid, "%s holds outlines, which are for nesting or shaped, and not for %s", name, process)
	}
	return process, nil
}

// readDrawing makes an item of each outline in a DXF file. Equal ones are one item, with a quantity.
func (r Reader) readDrawing(name string, data []byte) (c Contents, err error) {
	if bytes.HasPrefix(data, []byte("AutoCAD Binary DXF")) {
		return c, domain.Errorf(domain.Unreadable, "%s is a binary DXF file; save it as ASCII DXF", name)
	}
	if r.As != "" && listKind(r.As) != itemList {
		return c, domain.Errorf(domain.Invalid, "%s is a drawing, which can hold only items, and not %s", name, r.As)
	}
	text, _, err := table.Decode(name, data, r.Encoding)
	if err != nil {
		return c, err
	}
	d, err := cad.Parse(text)
	if err != nil {
		return c, domain.Errorf(domain.Unreadable, "%s %v", name, err)
	}
	if c.Job.Unit = cmp.Or(r.Unit, "mm"); r.Unit == "" && (d.Unit == "in" || d.Unit == "ft") {
		c.Job.Unit = "in"
	}
	drawnIn := cmp.Or(d.Unit, c.Job.Unit)
	scale, ok := table.Scale(drawnIn, c.Job.Unit)
	if !ok {
		return c, domain.Errorf(domain.Invalid, "%s is in %s, which cannot be turned into %s", name, drawnIn, c.Job.Unit)
	}
	perMillimetre, _ := table.Scale("mm", drawnIn)
	pieces, err := d.Pieces(curveTolerance * perMillimetre)
	if err != nil {
		return c, domain.Errorf(domain.Invalid, "%s %v", name, err)
	}
	if c.Job.Process, err = r.outlineProcess(name); err != nil {
		return c, err
	}
	if c.Job.Items, err = itemsOf(name, pieces, scale, c.Job.Process); err != nil {
		return Contents{}, err
	}
	c.Orders = []domain.Order{{Items: c.Job.Items}}
	c.Notes = []string{fmt.Sprintf("%s: read as drawn in %s; outlines: %d", name, drawnIn, len(pieces))}
	if len(d.Ignored) > 0 {
		c.Notes = append(c.Notes, name+": ignored "+strings.Join(d.Ignored, ", "))
	}
	return c, nil
}

func itemsOf(name string, pieces []*cad.Piece, scale float64, process domain.Process) (items []domain.Item, err error) {
	var faults domain.Faults
	known := map[string]int{}
	for _, p := range pieces {
		item := outlined(p.Shape, p.Shape[0].Bounds().Lo, scale)
		key := fmt.Sprint(item.Outline, item.Holes, p.Label)
		if i, ok := known[key]; ok {
			items[i].Quantity = max(items[i].Quantity, 1) + 1
			continue
		}
		item.ID, item.Label = domain.PieceID(strconv.Itoa(len(items)+1)), p.Label
		if complaints := faultsOf(process, item); len(complaints) > 0 {
			// Its faults are better told where it is drawn, unless that is too far out.
			drawn := outlined(p.Shape, geometry.Point{}, 1)
			drawn.ID, drawn.Label = item.ID, item.Label
			if there := faultsOf(process, drawn); len(there) > 0 {
				complaints = there
			}
			faults.Addf(name+" "+p.Place, "%s", complaints[0])
		}
		known[key], items = len(items), append(items, item)
	}
	return items, faults.Err()
}

// outlined returns an item with a shape, measured from an origin. Its
// points are rounded, so that copies that are drawn apart come out equal.
func outlined(shape geometry.Shape, origin geometry.Point, scale float64) (item domain.Item) {
	const places = 1e7
	length := func(x float64) domain.Length {
		limit := 2 * domain.MaxLength.Float() // past what is valid, and short of an overflow
		return domain.LengthOf(math.Round(min(max(x*scale, -limit), limit)*places) / places)
	}
	for i, ring := range shape {
		points := make([]domain.Point, len(ring))
		for k, p := range ring {
			points[k] = domain.Point{length(p.X - origin.X), length(p.Y - origin.Y)}
		}
		if i == 0 {
			item.Outline = points
		} else {
			item.Holes = append(item.Holes, points)
		}
	}
	return item
}

// faultsOf says what is wrong with an item.
func faultsOf(process domain.Process, item domain.Item) (complaints []string) {
	for _, fault := range faultsIn(domain.Job{Process: process, Items: []domain.Item{item}}) {
		_, field, _ := strings.Cut(fault.Field, ".")
		complaints = append(complaints, field+" "+fault.Message)
	}
	return complaints
}

// SetAngles sets Angles from a list in degrees, such as "0,180".
func (r *Reader) SetAngles(list string) error {
	angles, ok := parseAngles(list)
	if r.Angles = angles; !ok {
		return domain.Errorf(domain.Invalid, "--angles %.40q: must be degrees from -360 to 360, such as 0,90,180,270", list)
	}
	return nil
}

func parseAngles(list string) (angles []float64, ok bool) {
	for _, word := range strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(" ,;/|°", r) }) {
		angle, err := strconv.ParseFloat(word, 64)
		if err != nil || !(math.Abs(angle) <= 360) {
			return nil, false
		}
		angles = append(angles, angle)
	}
	return angles, true
}

// pose gives the reader's Angles to the items that have none, and lets all be mirrored if it says so.
func (r Reader) pose(c *Contents) {
	lists := [][]domain.Item{c.Job.Items}
	for _, o := range c.Orders {
		lists = append(lists, o.Items)
	}
	for _, items := range lists {
		for i := range items {
			if items[i].Mirror = items[i].Mirror || r.Mirror; items[i].Angles == nil && items[i].MayTurn() {
				items[i].Angles = r.Angles
			}
		}
	}
}
