// Package demo loads the example shop.
package demo

import (
	"cmp"
	"context"
	"io/fs"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
	"github.com/cutplan/cutplan/examples"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/service/intake"
	"github.com/cutplan/cutplan/jobs"
)

// lines is the example shop. A line with no rules here takes those of its files.
var lines = []struct {
	id    domain.LineID
	rules domain.Rules
	files []string
}{
	{"glass", domain.Rules{}, []string{"glass.json"}},
	{"saw", domain.Rules{Kerf: 3 * domain.One, Stages: 3, MinRemnant: domain.Size{600 * domain.One, 300 * domain.One}}, []string{"kitchen.csv", "stock.csv"}},
	{"bars", domain.Rules{Bars: true, Kerf: 3 * domain.One, MinRemnant: domain.Size{500 * domain.One, domain.BarHeight}}, []string{"frames.csv", "bars.csv"}},
	{"slitter", domain.Rules{
		MaxPartitions: 8, StockCost: perSquareMetre(4), AreaValue: perSquareMetre(7), InventoryCost: perSquareMetre(0.005), TardinessCost: perSquareMetre(0.2),
	}, []string{"strips.csv", "coils.csv"}},
	{"router", domain.Rules{}, []string{"signs.json"}},
	{"laser", domain.Rules{Gap: 4 * domain.One, Trim: domain.Trim{Left: 5 * domain.One, Right: 5 * domain.One, Bottom: 5 * domain.One, Top: 5 * domain.One}}, []string{"brackets.dxf", "steel.csv"}},
	{"shapes", domain.Rules{}, []string{"conservatory.json"}},
	{"dock", domain.Rules{}, []string{"crates.csv", "vehicles.csv"}},
}

func perSquareMetre(money float64) domain.Optional[float64] { return domain.Given(money / 1e6) }

// Load adds and plans the example lines that the database does not have.
func Load(ctx context.Context, store *eventstore.Store, runner *jobs.Runner, actor, cause string) error {
	existing, err := store.Lines(ctx)
	if err != nil {
		return err
	}
	load := func(id domain.LineID, decide func(*domain.State) ([]domain.Event, error)) error {
		if existing[id] > 0 {
			return nil
		}
		if _, err := store.Write(ctx, eventstore.Command{Line: id, Actor: actor, Cause: cause, Creates: true, Decide: decide}); err != nil {
			return err
		}
		return runner.RunNow(ctx, jobs.Request{Line: id, Mode: domain.Repair, TimeLimit: domain.RepairTime / 2, Actor: actor, Cause: cause})
	}
	reader := formats.Reader{Open: func(name string) ([]byte, error) { return fs.ReadFile(examples.FS, name) }}
	for _, line := range lines {
		reading, err := intake.Request{Reader: reader, Files: intake.Named(line.files...)}.Orders(ctx)
		if err != nil {
			return err
		}
		reading.Job.Rules = cmp.Or(line.rules, reading.Job.Rules)
		err = load(line.id, func(s *domain.State) ([]domain.Event, error) {
			events, _, err := reading.Decide(s)
			return events, err
		})
		if err != nil {
			return err
		}
	}
	plant, orders := glazing(domain.DateOf(time.Now()))
	return load("glazing", func(s *domain.State) ([]domain.Event, error) { return s.Import(plant, orders, nil) })
}
