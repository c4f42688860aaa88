package machine

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/table"
	"github.com/cutplan/cutplan/internal/base/curve"
	"github.com/cutplan/cutplan/internal/base/geometry"
	"github.com/cutplan/cutplan/internal/base/track"
	"github.com/cutplan/cutplan/internal/view/toolpath"
	"github.com/cutplan/cutplan/internal/view/trait"
)

// The defaults of a cutter. The power is full power in GRBL's factory settings.
const (
	usualFeed      = 1000 // mm a minute
	usualPower     = 1000
	usualMarkShare = 0.2
)

// Programmer writes the G-code of a job's layouts.
type Programmer struct {
	*toolpath.Router
	index  domain.Index
	cutter domain.Cutter
	ruler  ruler
	mm     float64 // the millimetres in the program's unit
	// cutting and marking each hold an F word and an S word.
	cutting, marking [2]string
}

// NewProgrammer refuses a job that G-code cannot hold.
func NewProgrammer(job domain.Job, c domain.Cutter) (*Programmer, error) {
	if !trait.Of(job.Process).HasCutter {
		return nil, domain.Errorf(domain.Invalid, "G-code is for nesting and rectangles, and this plan is for %s; use DXF", job.Process)
	}
	r, err := rulerOf("G-code", job.Unit)
	if err := cmp.Or(err, c.Validate()); err != nil {
		return nil, err
	}
	p := &Programmer{Router: routerOf(job, c), index: job.Index(), cutter: c, ruler: r}
	p.mm, _ = table.Scale(r.to, "mm")
	feed, power := cmp.Or(r.measure(c.Feed.Value), usualFeed/p.mm), float64(usualPower)
	if c.Power.Set {
		power = c.Power.Value
	}
	p.cutting = [2]string{"F" + short(feed), "S" + short(power)}
	p.marking = [2]string{"F" + short(cmp.Or(r.measure(c.MarkFeed.Value), feed)), "S" + short(cmp.Or(c.MarkPower.Value, usualMarkShare*power))}
	return p, nil
}

func routerOf(job domain.Job, c domain.Cutter) *toolpath.Router {
	job.Unit = table.Unit(job.Unit)
	return toolpath.New(job, c)
}

func short(x float64) string { return curve.Decimal(rounded(x)) }

func rounded(x float64) float64 { return math.Round(x*1e4)/1e4 + 0 }

// Program returns the program of one layout.
func (p *Programmer) Program(l domain.Layout) ([]byte, error) {
	path, err := p.Path(l)
	if err != nil {
		return nil, err
	}
	g, c, isLinuxCNC := &gcode{mm: p.mm}, p.cutter, p.cutter.Dialect == "linuxcnc"
	unit, _ := p.index.Unit(l.Stock)
	g.comment("cutplan, for %s. Make a dry run first.", cmp.Or(c.Dialect, "grbl"))
	g.comment("stock %s", l.Stock)
	width := p.ruler.of(unit.Width)
	if unit.IsRoll() {
		width = "roll"
	}
	g.comment("size %s x %s %s %s", width, p.ruler.of(unit.Height), p.ruler.to, unit.Material)
	for _, placement := range l.Placements[:min(len(l.Placements), 1)] {
		if item, _ := p.index.Piece(placement.Piece); max(unit.Thickness, item.Thickness) > 0 {
			g.comment("thickness %s", p.ruler.of(cmp.Or(unit.Thickness, item.Thickness)))
		}
	}
	g.comment("kerf %s, lead %s, passes %d, tabs %d", p.ruler.of(c.Kerf), p.ruler.of(c.Lead), max(c.Passes, 1), c.Tabs)
	g.line("G17", map[string]string{"mm": "G21", "in": "G20"}[p.ruler.to], "G40 G90 G94")
	if isLinuxCNC { // LinuxCNC otherwise rounds corners as far as it likes, to keep its speed
		g.line("G91.1 G64 P" + short(0.005/p.mm))
	}
	g.line("M5")
	for i, s := range path {
		if i == 0 || path[i-1].Piece != s.Piece {
			g.comment("piece %s", s.Piece)
		}
		words := p.cutting
		if s.Mark {
			words = p.marking
		}
		g.at = g.point(s.Track[0].From)
		g.line("G0", xy(g.at))
		waits := !s.Mark && c.PierceTime > 0
		if waits && !isLinuxCNC { // in laser mode, GRBL keeps the beam off for as long as G0 is in force
			g.line("G1", words[0])
		} else {
			g.line(words[0])
		}
		if g.line("M3", words[1]); waits {
			g.line("G4 P" + short(c.PierceTime))
		}
		for _, segment := range s.Track {
			g.follow(segment)
		}
		g.line("M5")
	}
	g.line("M2")
	return g.Bytes(), nil
}

// gcode is a program that is being written.
type gcode struct {
	bytes.Buffer
	mm float64
	at geometry.Point // the tool's position, rounded as it was written
}

func (g *gcode) line(words ...string) { g.WriteString(strings.Join(words, " ") + "\n") }

// comment keeps to letters that mean nothing to a controller. GRBL obeys ?, !, ~ and all above ASCII even in a comment. LinuxCNC
// obeys a comment that begins with a word such as MSG, so format must not begin with a user's text.
func (g *gcode) comment(format string, args ...any) {
	text := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r):
			return -1
		case r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) || strings.ContainsRune(" .,:+-/", r):
			return r
		}
		return '_'
	}, norm.NFKD.String(fmt.Sprintf(format, args...)))
	g.line(fmt.Sprintf("(%.70s)", strings.TrimSpace(text)))
}

func (g *gcode) point(mm geometry.Point) geometry.Point {
	return geometry.Point{X: rounded(mm.X / g.mm), Y: rounded(mm.Y / g.mm)}
}

func xy(p geometry.Point) string { return fmt.Sprintf("X%.4f Y%.4f", p.X, p.Y) }

func (g *gcode) follow(s track.Segment) {
	from, to := g.at, g.point(s.To)
	switch g.at = to; {
	case to == from: // written as an arc, this would be a whole circle
	case s.Height() < 1.5*track.Fine:
		g.line("G1", xy(to))
	default:
		// The centre is found from the ends as they are written, so that both radii agree.
		chord := to.Sub(from)
		centre := chord.Times(0.5).Add(chord.Left().Times(0.5 / math.Tan(s.Sweep/2)))
		g.line(map[bool]string{true: "G2", false: "G3"}[s.Sweep < 0], xy(to), fmt.Sprintf("I%.4f J%.4f", rounded(centre.X), rounded(centre.Y)))
	}
}
