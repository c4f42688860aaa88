package cad

import (
	"reflect"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

// wantWholeOrRefused ends a drawing's work at many points. What is cut short must never pass for a result, or for a fault in the file.
func wantWholeOrRefused(t *testing.T, text string, parse func(*drawing, []byte) error, points int64) {
	var last *drawing
	readWith := func(work int64) (Contents, error) {
		return Reader{Process: domain.Nesting, Show: func([]Layer) {}}.read("a", []byte(text), func(d *drawing, data []byte) error {
			last, d.work = d, work
			return parse(d, data)
		})
	}
	if _, err := readWith(maxWork); err != nil {
		t.Fatal(err)
	}
	needed := maxWork - last.work
	for i := range points {
		if c, err := readWith(needed * i / points); err == nil || !strings.Contains(err.Error(), errTooHeavy.Error()) || !reflect.ValueOf(c).IsZero() {
			t.Fatalf("%d of %d steps give %d items, and %v", needed*i/points, needed, len(c.Job.Items), err)
		}
	}
}

func TestWorkMayEndAtAnyPoint(t *testing.T) {
	wantWholeOrRefused(t, `<svg viewBox="0 0 500 500" width="500mm" fill="none" stroke="black"><style>g > .a { stroke: var(--a, black) }</style>
		<clipPath id="c"><circle r="900"/></clipPath>
		<g id="a" clip-path="url(#c)"><path class="a" d="M0 0H100.6V-0.6H100V50C60 70 40 70 0 50Z"/><circle cx="20" cy="20" r="5"/><circle cx="100" cy="25" r="4"/>
			<line x1="50" y1="-9" x2="50" y2="30"/><text x="60" y="30" fill="red">Lid</text></g><use href="#a" y="100"/>
		<path d="M200 0h90"/><path d="M290 0v50H200"/><path d="M200 50V0.05"/><path d="M240 0v50"/><path d="M0 300h90"/></svg>`, parseSVG, 200)
}
