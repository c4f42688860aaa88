package formats

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
	"github.com/cutplan/cutplan/internal/view/strictjson"
	"github.com/cutplan/cutplan/planner"
)

// sketch is a part as DXF entities, and beside them as it truly is.
type sketch struct {
	entities []string
	truePart
}

// polyline takes x, y and a bulge for each corner.
func (s sketch) polyline(numbers ...float64) sketch {
	text, ring := "0 LWPOLYLINE 8 cut 70 1", []complex128{complex(numbers[0], numbers[1])}
	for i := 0; i < len(numbers); i += 3 {
		text += fmt.Sprintf(" 10 %g 20 %g 42 %g", numbers[i], numbers[i+1], numbers[i+2])
		from, to := complex(numbers[i], numbers[i+1]), complex(numbers[(i+3)%len(numbers)], numbers[(i+4)%len(numbers)])
		if sweep := 4 * math.Atan(numbers[i+2]); sweep == 0 {
			ring = append(ring, straight(from, to)...)
		} else {
			ring = append(ring, round((from*cmplx.Rect(1, sweep)-to)/(cmplx.Rect(1, sweep)-1), from, sweep)...)
		}
	}
	return s.with(text, ring)
}

func (s sketch) with(entity string, ring []complex128) sketch {
	s.entities, s.rings = append(s.entities, entity), append(s.rings, append(ring[len(ring)-1:len(ring):len(ring)], ring[1:]...))
	return s
}

func (s sketch) circle(x, y, radius float64) sketch {
	return s.with(fmt.Sprintf("0 CIRCLE 8 cut 10 %g 20 %g 40 %g", x, y, radius), append([]complex128{0}, round(complex(x, y), complex(x+radius, y), 2*math.Pi)...))
}

func (s sketch) marked(from, to complex128) sketch {
	s.entities = append(s.entities, strings.Replace(lineOf(real(from), imag(from), real(to), imag(to)), "cut", "engrave", 1))
	s.mark = append([]complex128{from}, straight(from, to)...)
	return s
}

// sketches have curves of each kind, inside corners, and no symmetry. Each has a mark.
func sketches() []sketch {
	bezier := trace(120, func(t float64) complex128 {
		u, v := complex(t, 0), complex(1-t, 0)
		return v*v*v*40 + 3*v*v*u*(60+50i) + 3*v*u*u*(10-5i) + u*u*u*25i
	})
	ellipse := trace(160, func(t float64) complex128 {
		return (20 + 10i) * complex(math.Cos(2*math.Pi*t), 0.5*math.Sin(2*math.Pi*t))
	})
	return []sketch{
		// The mark of this one runs across its hole, in which other pieces lie.
		sketch{}.polyline(0, 0, 0, 90, 0, 0.3, 90, 80, 0, 0, 80, 0).circle(45, 40, 34).circle(6, 6, 1.5).marked(3+40i, 88+42i),
		// This has a slot, a fillet that is smaller than some tools, a very short edge, a hollow, and a notch.
		sketch{}.polyline(0, 0, 0, 50, 0, 0, 50, 12, 0, 20.3, 12, -0.41421356, 20, 12.3, 0, 20, 20, 0, 19.97, 20.02, 0, 20, 35, 0.5, 8, 35, -0.6, 0, 30, 0, 0, 20, 0, 6, 16, 0, 0, 12, 0).
			polyline(25, 4, 0, 40, 4, 1, 40, 7, 0, 25, 7, 1).polyline(9, 4, 0, 15, 4, 0, 15, 10, 0).marked(10+20i, 15+25i),
		sketch{}.with("0 ELLIPSE 8 cut 10 0 20 0 11 20 21 10 40 0.5 41 0 42 6.283185307179586", append([]complex128{0}, ellipse...)).circle(8, 4, 3).marked(-12-4i, -2),
		sketch{}.with("0 SPLINE 8 cut 71 3 40 0 40 0 40 0 40 0 40 1 40 1 40 1 40 1 10 40 20 0 10 60 20 50 10 10 20 -5 10 0 20 25 "+lineOf(0, 25, 0, 0)+" "+lineOf(0, 0, 40, 0),
			slices.Concat([]complex128{0}, bezier, straight(25i, 0), straight(0, 40))).marked(5+5i, 30+8i),
	}
}

func cutterOf(t *testing.T, text string) (c domain.Cutter) {
	t.Helper()
	if err := strictjson.Decode([]byte("{"+text+"}"), &c); err != nil {
		t.Fatal(err)
	}
	return c
}

func programOf(c domain.Cutter, job domain.Job, plan domain.Plan) ([]byte, error) {
	var program bytes.Buffer
	format, _ := Named("gcode")
	err := format.WithCutter(c).Write(&program, job, plan)
	return program.Bytes(), err
}

// nest returns a plan of the sketches on one sheet, with the parts as they must come out.
func nest(t *testing.T, unit string, mm, gap float64) (domain.Job, domain.Plan, inspection) {
	t.Helper()
	job := domain.Job{
		Process: domain.Nesting, Unit: unit, Rules: domain.Rules{Gap: domain.LengthOf(gap / mm)},
		Stock: []domain.Stock{{ID: "MSG,ü (a)!?%;" + domain.StockID(strings.Repeat("long", 30)), Width: domain.LengthOf(260 / mm), Height: domain.LengthOf(100 / mm)}},
	}
	all := sketches()
	for i, s := range all {
		c, err := readDrawn(Reader{Unit: unit, DrawnIn: "mm", Mirror: true}, drawn(s.entities...))
		if err != nil || len(c.Job.Items) != 1 {
			t.Fatal(c.Job.Items, err)
		}
		it := c.Job.Items[0]
		it.ID, it.Quantity = domain.PieceID(fmt.Sprint(i)), domain.Count(min(i+1, 2))
		job.Items = append(job.Items, it)
	}
	plan, err := planner.Solve(t.Context(), job, planner.Options{Work: 1, Threads: 1})
	if err != nil || len(plan.Unplaced) > 0 {
		t.Fatal(plan.Unplaced, err)
	}
	in := inspection{sheet: 260 + 100i}
	var mirrored, turned, inHole bool
	for _, p := range plan.Layouts[0].Placements {
		s, own := all[p.Piece[0]-'0'], job.Items[p.Piece[0]-'0'].Curves[0].Points[0]
		corner := s.mark[0] - complex(own[0].Float()*mm, own[1].Float()*mm) // from which the reader measures
		place := func(steps []complex128) (placed []complex128) {
			for _, at := range steps {
				if at -= corner; p.Mirrored.Value {
					at = -cmplx.Conj(at)
				}
				placed = append(placed, at*cmplx.Rect(1, p.Angle.Value*math.Pi/180)+complex(p.X.Float()*mm, p.Y.Float()*mm))
			}
			return placed
		}
		part := truePart{name: string(p.Piece), mark: place(s.mark)}
		for _, ring := range s.rings {
			part.rings = append(part.rings, place(ring))
		}
		mirrored, turned = mirrored || p.Mirrored.Value, turned || math.Mod(p.Angle.Value, 90) != 0
		inHole = inHole || slices.ContainsFunc(in.parts, func(other truePart) bool { return encloses(part.rings[0], other.rings[0][0]) })
		in.parts = append(in.parts, part)
	}
	if !mirrored || !turned || !inHole {
		t.Fatalf("the nest tests too little: mirrored %t, turned %t, in a hole %t", mirrored, turned, inHole)
	}
	return job, plan, in
}

// by returns the inspection for a cutter that leaves nothing to its defaults.
func (in inspection) by(c domain.Cutter, mm float64) inspection {
	in.kerf, in.lead, in.tabWidth, in.passes, in.tabs = c.Kerf.Float()*mm, c.Lead.Float()*mm, c.TabWidth.Value.Float()*mm, int(c.Passes), c.Tabs
	in.power, in.feed, in.wait, in.markPower, in.markFeed = c.Power.Value, c.Feed.Value.Float()*mm, c.PierceTime, c.MarkPower.Value, c.MarkFeed.Value.Float()*mm
	return in
}

const powers = `"feed": 90, "power": 800, "mark_feed": 200, "mark_power": 150, `

var grblLine = regexp.MustCompile(`^(\([\w .,:+/-]{1,77}\)|((G(0|1|2|3|4|17|20|21|40|90|94)|M[235]|[XYIJ]-?\d+\.\d{4}|[FSP][\d.]+) ?)+)$`)

func TestAnInterpreterCutsEveryPartTrue(t *testing.T) {
	for name, c := range map[string]struct {
		unit    string
		mm, gap float64
		cutter  string
	}{
		"a laser":        {"mm", 1, 2, `"kerf": 0.2, "lead": 2, "passes": 1`},
		"a torch":        {"mm", 1, 5, `"dialect": "linuxcnc", "kerf": 1.5, "lead": 5, "pierce_time": 0.6, "passes": 1`},
		"inches":         {"in", 25.4, 4, `"kerf": 0.03, "lead": 0.125, "pierce_time": 1, "passes": 2`},
		"tabs":           {"mm", 1, 3, `"dialect": "linuxcnc", "kerf": 0.4, "lead": 2, "passes": 3, "tabs": 3, "tab_width": 1.5`},
		"with no lead":   {"cm", 10, 1, `"kerf": 0.05, "passes": 1, "tabs": 1, "tab_width": 0.2`},
		"a gap for kerf": {"mm", 1, 1, `"kerf": 0.9, "passes": 1`},
	} {
		t.Run(name, func(t *testing.T) {
			job, plan, in := nest(t, c.unit, c.mm, c.gap)
			cutter := cutterOf(t, powers+c.cutter)
			program, err := programOf(cutter, job, plan)
			if err != nil {
				t.Fatal(err)
			}
			for line := range strings.Lines(string(program)) {
				if cutter.Dialect == "" && !grblLine.MatchString(strings.TrimSuffix(line, "\n")) {
					t.Errorf("GRBL would not take %q", line)
				}
			}
			for _, fault := range in.by(cutter, c.mm).of(interpret(t, program)) {
				t.Error(fault)
			}
		})
	}
}

func TestAnInterpreterCutsRectanglesTrue(t *testing.T) {
	job := domain.Job{
		Process: domain.Rectangles, Rules: domain.Rules{Gap: shoptest.MM(3)}, Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(129), Height: shoptest.MM(76)}},
		Items: []domain.Item{{ID: "A", Width: shoptest.MM(30), Height: shoptest.MM(20), Quantity: 12}},
	}
	plan, err := planner.Solve(t.Context(), job, planner.Options{Work: 1000, Threads: 1})
	cutter, in := cutterOf(t, powers+`"kerf": 0.8, "lead": 3, "passes": 2, "tabs": 2, "tab_width": 2`), inspection{sheet: 129 + 76i}
	program, refusal := programOf(cutter, job, plan)
	if err != nil || refusal != nil {
		t.Fatal(err, refusal)
	}
	for _, p := range plan.Layouts[0].Placements {
		left, bottom, right, top := p.X.Float(), p.Y.Float(), p.Right().Float(), p.Top().Float()
		in.parts = append(in.parts, truePart{name: string(p.Piece), rings: sketch{}.polyline(left, bottom, 0, right, bottom, 0, right, top, 0, left, top, 0).rings})
	}
	for _, fault := range in.by(cutter, 1).of(interpret(t, program)) {
		t.Error(fault)
	}
}

func TestTheInspectionFindsWhatIsWrong(t *testing.T) {
	job, plan, in := nest(t, "mm", 1, 2)
	cutter := cutterOf(t, powers+`"kerf": 0.2, "lead": 2, "passes": 1`)
	program, _ := programOf(cutter, job, plan)
	burns := interpret(t, program)
	backward := slices.Clone(burns)
	slices.Reverse(backward)
	for want, spoil := range map[string]func(*inspection) []burn{
		"touches a part": func(in *inspection) []burn { in.kerf += 0.05; return burns },
		"is not cut at":  func(in *inspection) []burn { in.kerf -= 0.05; return burns },
		"in passes":      func(in *inspection) []burn { in.passes++; return burns },
		"not in waste":   func(in *inspection) []burn { in.sheet /= 2; return burns },
		"out of order":   func(*inspection) []burn { return backward },
		"is cut before":  func(*inspection) []burn { return backward },
		"is not marked":  func(*inspection) []burn { return burns[1:] },
	} {
		spoiled := in.by(cutter, 1)
		given := spoil(&spoiled)
		if faults := strings.Join(spoiled.of(given), "\n"); !strings.Contains(faults, want) {
			t.Errorf("nothing says %q in %.300q", want, faults)
		}
	}
}

// oneSheet returns a job of rectangles, and its plan with each at some x.
func oneSheet(process domain.Process, it domain.Item, xs ...float64) (domain.Job, domain.Plan) {
	it.ID, it.Quantity = "A", domain.Count(len(xs))
	job, l := domain.Job{Process: process, Stock: []domain.Stock{{ID: "S", Width: shoptest.MM(100), Height: shoptest.MM(20)}}, Items: []domain.Item{it}}, domain.Layout{Stock: "S"}
	for id := range it.PieceIDs {
		l.Placements, xs = append(l.Placements, domain.Placement{Piece: id, Rect: domain.Rect{X: domain.LengthOf(xs[0]), Width: it.Width, Height: it.Height}}), xs[1:]
	}
	return job, domain.NewPlan(process, []domain.Layout{l}, nil)
}

func TestAProgramIsAsItsControllerWantsIt(t *testing.T) {
	job, plan := oneSheet(domain.Nesting, domain.Item{Width: shoptest.MM(30), Height: shoptest.MM(20)}, 0)
	job.Items[0].Curves = []domain.Curve{{Kind: "arc", Points: shoptest.Points(10, 10, 20, 10, 10, 20), Sweep: 360}}
	program, err := programOf(cutterOf(t, `"kerf": 0.2, "lead": 1, "pierce_time": 0.5`), job, plan)
	const want = `(cutplan, for grbl. Make a dry run first.)
(stock S)
(size 100 x 20 mm)
(kerf 0.2, lead 1, passes 1, tabs 0)
G17 G21 G40 G90 G94
M5
(piece A)
G0 X2.1511 Y2.1511
G1 F1000
M3 S1000
G4 P0.5
G1 X2.8582 Y2.8582
G2 X-0.1000 Y10.0000 I7.1418 J7.1418
G2 X20.1000 Y10.0000 I10.1000 J0.0000
G2 X2.8582 Y2.8582 I-10.1000 J0.0000
M5
M2
`
	if string(program) != want {
		t.Errorf("got %v\n%s", err, program)
	}
}

func TestWhatTheCutterCannotMakeIsRefusedWithWhatWouldDo(t *testing.T) {
	square, open := domain.Item{Width: shoptest.MM(20), Height: shoptest.MM(20)}, []domain.Curve{{Kind: "polyline", Points: shoptest.Points(0, 0, 20, 0, 20, 20)}}
	const speck = domain.One / 125
	var specks []domain.Curve
	for corners := []domain.Point{{}, {speck}, {2 * speck}, {square.Width}, {0, square.Height}, {0, speck}, {}}; len(corners) > 1; corners = corners[1:] {
		specks = append(specks, domain.Curve{Kind: "polyline", Points: corners[:2]})
	}
	var vast []domain.Curve // the circles lie apart, since ordering cuts that all coincide is slow
	for i := range 2500 {
		x, y := 20_000*(i%50), 20_000*(i/50)
		vast = append(vast, domain.Curve{Kind: "arc", Mark: true, Points: shoptest.Points(x, y, x+9000, y, x, y+9000), Sweep: 360})
	}
	for _, c := range []struct {
		process domain.Process
		item    domain.Item
		xs      []float64
		cutter  string
		want    string
	}{
		{domain.Rectangles, square, []float64{0, 20.1}, `"kerf": 0.3`, "A~1 and A~2 on S are too close for a kerf of 0.3 and a lead of 0; a gap of 0.3 would do"},
		{domain.Rectangles, square, []float64{0, 20.3}, `"kerf": 0.3`, ""},
		{domain.Rectangles, square, []float64{0, 22, 44}, `"kerf": 1, "lead": 5`, "a gap of 4.5 would do"},
		{domain.Rectangles, square, []float64{0, 24.5, 49}, `"kerf": 1, "lead": 5`, ""},
		{domain.Rectangles, domain.Item{Width: shoptest.MM(99), Height: shoptest.MM(20)}, []float64{0}, `"lead": 4`, "a gap and a trim of 4.02 would do"},
		{domain.Nesting, domain.Item{Width: square.Width, Height: square.Height, Holes: [][]domain.Point{shoptest.Points(5, 5, 15, 5, 15, 6, 5, 6)}}, []float64{40}, `"kerf": 1.2`, "narrower than the kerf of 1.2, near 45, 5"},
		{domain.Nesting, domain.Item{Width: square.Width, Height: square.Height, Curves: open}, []float64{0}, ``, "does not close"},
		{domain.Nesting, domain.Item{Width: square.Width, Height: square.Height, Curves: specks}, []float64{40}, `"kerf": 1`, ""},
		{domain.Nesting, domain.Item{Width: square.Width, Height: square.Height, Curves: vast}, []float64{40}, ``, "more than the limit"},
		{domain.Guillotine, square, []float64{0}, ``, "use DXF"},
		{domain.Nesting, square, []float64{0}, `"feed": 0`, "cutter.feed"},
	} {
		job, plan := oneSheet(c.process, c.item, c.xs...)
		if _, err := programOf(cutterOf(t, c.cutter), job, plan); c.want != "" {
			wantError(t, c.cutter, err, c.want)
		} else if err != nil {
			t.Error(err)
		}
	}
}
