package formats

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// countdown is a context that ends when it has been asked some times whether it has.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// wantStop holds that long work asks often whether it is still wanted, and that it ends soon after it is not.
func wantStop(t *testing.T, name string, work func(context.Context) error) {
	const plenty = 1 << 40
	ctx := &countdown{Context: t.Context()}
	ctx.left.Store(plenty)
	err := work(ctx)
	asked := plenty - ctx.left.Load()
	if err != nil || asked < 20 {
		t.Fatalf("%s asks %d times, and gives %v", name, asked, err)
	}
	for _, after := range []int64{0, asked / 4, asked / 2, asked - 1} {
		ctx.left.Store(after)
		if err := work(ctx); !errors.Is(err, context.Canceled) || ctx.left.Load() < -30 {
			t.Errorf("%s, cancelled at %d of %d, asks %d times more, and gives %v", name, after, asked, -ctx.left.Load(), err)
		}
	}
}

func TestReadingStopsWhenItIsCancelled(t *testing.T) {
	rows := [][]any{{"Width", "Height"}}
	for i := range 200 {
		rows = append(rows, []any{100 + i, 100})
	}
	for name, text := range map[string]string{
		"a.csv":     "Width,Height\n" + times(200, "1#0,100\n"),
		"stock.csv": "Stock,Width,Height\n" + times(200, "S#,1000,100\n"),
		"a.xlsx":    workbook(t, rows...),
		"a.ptx":     times(200, "PARTS_REQ,1,#,P#,1,600,400,1\n"),
		"a.dxf":     arrayOf("0 CIRCLE 40 40", 35, 35, 100),
		"a.svg":     inMM(times(1200, `<circle cx="#00" r="40"/>`)),
	} {
		wantStop(t, name, func(ctx context.Context) error {
			_, err := Reader{Open: func(string) ([]byte, error) { return []byte(text), nil }}.ReadContext(ctx, name)
			return err
		})
	}
}

// inStrips returns a plan of pieces that all differ, ten on each sheet.
func inStrips(pieces int) (domain.Job, domain.Plan) {
	mm := shoptest.MM
	job := domain.Job{Process: domain.Guillotine, Unit: "mm", Stock: []domain.Stock{{ID: "S", Width: mm(9000), Height: mm(3000), Unlimited: true}}}
	layouts, x := make([]domain.Layout, pieces/10), 0
	for i := range pieces {
		l, item := &layouts[i/10], shoptest.Item(domain.PieceID(fmt.Sprint("2027-114:", i)), 300+i/10, 3000)
		if i%10 == 0 {
			l.Stock, x = domain.StockID(fmt.Sprint("S~", i/10+1)), 0
		}
		l.Placements = append(l.Placements, domain.Placement{Piece: item.ID, Rect: shoptest.Rect(x, 0, 300+i/10, 3000)})
		x, item.Label = x+300+i/10, "Side panel"
		job.Items, l.Cuts = append(job.Items, item), append(l.Cuts, domain.Cut{Stage: 1, X1: mm(x), X2: mm(x), Y2: mm(3000)})
	}
	return job, domain.NewPlan(job.Process, layouts, nil)
}

func TestWritingStopsWhenItIsCancelled(t *testing.T) {
	job, plan := inStrips(300)
	for _, name := range []string{"labels", "pdf", "svg", "dxf"} {
		format, _ := Named(name)
		wantStop(t, name, func(ctx context.Context) error {
			_, err := format.Files(ctx, name, job, plan)
			return err
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	job, plan := inStrips(5000)
	for _, format := range formats {
		b.Run(format.Name, func(b *testing.B) {
			b.ReportAllocs()
			format := format.ready()
			for b.Loop() {
				if err := format.Write(io.Discard, job, plan); err != nil {
					b.Skip(err)
				}
			}
		})
	}
}
