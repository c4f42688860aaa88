package cad

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/geometry"
)

// esicup is the problem in a nesting file of the EURO group on cutting and packing. Any solutions in it are not read.
type esicup struct {
	XMLName  xml.Name        `xml:"nesting"`
	Boards   []esicupPiece   `xml:"problem>boards>piece"`
	Lot      []esicupPiece   `xml:"problem>lot>piece"`
	Polygons []esicupPolygon `xml:"polygons>polygon"`
}

type esicupPiece struct {
	ID       string `xml:"id,attr"`
	Quantity string `xml:"quantity,attr"`
	Angles   []struct {
		Angle string `xml:"angle,attr"`
	} `xml:"orientation>enumeration"`
	Components []struct {
		Polygon string `xml:"idPolygon,attr"`
		X       string `xml:"xOffset,attr"`
		Y       string `xml:"yOffset,attr"`
	} `xml:"component"`
}

type esicupPolygon struct {
	ID       string `xml:"id,attr"`
	Segments []struct {
		X0 string `xml:"x0,attr"`
		Y0 string `xml:"y0,attr"`
		X1 string `xml:"x1,attr"`
		Y1 string `xml:"y1,attr"`
	} `xml:"lines>segment"`
}

// maxESICUPPoints bounds the points of all pieces together, since many can name one polygon.
const maxESICUPPoints = 500_000

// esicupReader turns pieces into shapes, and gathers their faults.
type esicupReader struct {
	polygons map[string]esicupPolygon
	points   int
	place    string // the piece being read
	faults   domain.Faults
}

// ReadESICUP reads the problem in a nesting file.
func (r Reader) ReadESICUP(name string, data []byte) (c Contents, err error) {
	file, err := r.decodeESICUP(name, data)
	if err != nil {
		return c, err
	}
	c.Job.Process, c.Job.Unit = r.Process, cmp.Or(r.Unit, "mm")
	e := esicupReader{polygons: map[string]esicupPolygon{}}
	for _, p := range file.Polygons {
		e.polygons[p.ID] = p
	}
	for _, p := range file.Lot {
		if err := r.Cancel.Err(); err != nil {
			return Contents{}, err
		}
		e.place = fmt.Sprintf("%s, piece %.40q", name, p.ID)
		c.Job.Items = append(c.Job.Items, e.item(p, c.Job.Process))
	}
	for _, p := range file.Boards {
		e.place = fmt.Sprintf("%s, board %.40q", name, p.ID)
		c.Job.Stock = append(c.Job.Stock, e.board(p))
	}
	if e.faults.Err() == nil { // the faults that only the whole job shows, such as an id that is used twice
		for _, fault := range table.FaultsIn(c.Job) {
			e.faults.Addf(name+", "+fault.Field, "%s", fault.Message)
		}
	}
	if err := e.faults.Err(); err != nil {
		return Contents{}, err
	}
	if len(c.Job.Stock) == 1 && c.Job.Stock[0].Quantity <= 1 && c.Job.Process == domain.Nesting {
		c.Job.Stock[0].Width = 0
		c.Notes = []string{name + ": its one board is taken for a roll; for sheets, give --stock WxH"}
	}
	return c, nil
}

func (r Reader) decodeESICUP(name string, data []byte) (file esicup, err error) {
	text, _, err := table.Decode(name, data, r.Encoding)
	if err != nil {
		return file, err
	}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	err = decoder.Decode(&file)
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return file, domain.Errorf(domain.Unreadable, "%s line %d: %.100s", name, syntax.Line, syntax.Msg)
	} else if err != nil || len(file.Lot) == 0 {
		return file, domain.Errorf(domain.Unreadable, "%s is not an ESICUP nesting file, nor SVG: it has no pieces in <nesting><problem><lot>", name)
	}
	return file, nil
}

func (e *esicupReader) item(p esicupPiece, process domain.Process) domain.Item {
	shape := e.shape(p)
	item := outlined(shape, geometry.Point{}, 1)
	item.ID, item.Quantity = domain.PieceID(p.ID), e.quantity(p)
	for _, a := range p.Angles {
		item.Angles = append(item.Angles, e.number(a.Angle))
	}
	if shape != nil {
		for _, complaint := range faultsOf(process, item) {
			e.faults.Addf(e.place, "%s", complaint)
		}
	}
	return item
}

func (e *esicupReader) board(p esicupPiece) domain.Stock {
	stock, shape := domain.Stock{ID: domain.StockID(p.ID), Quantity: e.quantity(p)}, e.shape(p)
	if shape == nil {
		return stock
	}
	size := shape[0].Bounds().Size()
	if shape.Area() < size.X*size.Y*(1-1e-9) || size.X*size.Y == 0 {
		e.faults.Addf(e.place, "is not a rectangle, as stock must be")
	}
	stock.Width, stock.Height = domain.LengthOf(size.X), domain.LengthOf(size.Y)
	return stock
}

func (e *esicupReader) quantity(p esicupPiece) domain.Count {
	n, err := strconv.Atoi(strings.TrimSpace(cmp.Or(p.Quantity, "1")))
	if err != nil || n < 1 {
		e.faults.Addf(e.place, "the quantity %.40q is not a whole number from 1", p.Quantity)
	}
	if n <= 1 {
		return 0
	}
	return domain.Count(n)
}

// shape takes a piece's largest component for its outline, and any others for holes. It is nil after a fault.
func (e *esicupReader) shape(p esicupPiece) (shape geometry.Shape) {
	if len(p.Components) == 0 {
		e.faults.Addf(e.place, "has no component")
	}
	for _, c := range p.Components {
		segments, offset := e.polygons[c.Polygon].Segments, e.point(cmp.Or(c.X, "0"), cmp.Or(c.Y, "0"))
		if e.points += len(segments); e.points > maxESICUPPoints {
			e.faults.Addf(e.place, "takes the file past the limit of %d points", maxESICUPPoints)
			return nil
		}
		if len(segments) == 0 {
			e.faults.Addf(e.place, "its polygon %.40q is missing, or empty", c.Polygon)
			return nil
		}
		var ring geometry.Ring
		for i, s := range segments {
			next := segments[(i+1)%len(segments)]
			if end := e.point(s.X1, s.Y1); end.Sub(e.point(next.X0, next.Y0)).Len() > 1e-6 {
				e.faults.Addf(e.place, "its polygon %.40q is open at %g, %g, after segment %d", c.Polygon, end.X, end.Y, i+1)
				return nil
			}
			ring = append(ring, e.point(s.X0, s.Y0).Add(offset))
		}
		shape = append(shape, ring)
	}
	slices.SortStableFunc(shape, func(a, b geometry.Ring) int { return cmp.Compare(math.Abs(b.Area()), math.Abs(a.Area())) })
	return shape
}

func (e *esicupReader) point(x, y string) geometry.Point {
	return geometry.Point{X: e.number(x), Y: e.number(y)}
}

func (e *esicupReader) number(text string) float64 {
	n, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(math.Abs(n) <= domain.MaxLength.Float()) {
		e.faults.Addf(e.place, "%.40q is not a number up to %s", text, domain.MaxLength)
		return 0
	}
	return n
}
