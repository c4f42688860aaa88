package job

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/internal/base/fault"
)

func plate(id StockID) Stock { return Stock{ID: id, Width: 6000 * One, Height: 3000 * One} }
func pane(id PieceID, stack string) Item {
	return Item{ID: id, Width: 1000 * One, Height: 3000 * One, Stack: stack}
}

func validJob() Job {
	return Job{Process: Guillotine, Stock: []Stock{plate("P")}, Items: []Item{pane("A", ""), pane("B", "")}}
}

func faultyFields(err error) (fields []string) {
	if e, ok := errors.AsType[*fault.Error](err); ok {
		for _, f := range e.Faults {
			fields = append(fields, f.Field)
		}
	}
	return fields
}

func TestValidateNamesTheField(t *testing.T) {
	if err := validJob().Validate(); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		field string
		spoil func(*Job)
	}{
		{"process", func(j *Job) { j.Process = "laser" }},
		{"rules.stock_cost", func(j *Job) { j.Rules.StockCost.Set = true }},
		{"items[0].treatment", func(j *Job) { j.Items[0].Treatment = "zinc" }},
		{"rules.kerf", func(j *Job) { j.Rules.Kerf = -One }},
		{"rules.first_cut", func(j *Job) { j.Rules.FirstCut = "diagonal" }},
		{"rules.max_stage1", func(j *Job) { j.Rules.MinStage1, j.Rules.MaxStage1 = 2*One, One }},
		{"rules.max_open_orders", func(j *Job) { j.Rules.MaxOpenOrders = -1 }},
		{"rules.max_open_area", func(j *Job) { j.Rules.MaxOpenArea = Given(0.0) }},
		{"rules.max_open_stacks", func(j *Job) { *j = Job{Process: Slitting, Rules: Rules{MaxOpenStacks: 2}} }},
		{"rules.setup_time", func(j *Job) { j.Rules.SetupTime = -1 }},
		{"rules.metre_time", func(j *Job) { j.Unit, j.Rules.MetreTime = "cubit", 1 }},
		{"calendar.zone", func(j *Job) { j.Calendar = &Calendar{Zone: "Europe/Atlantis"} }},
		{"calendar.week", func(j *Job) { j.Calendar = &Calendar{Week: &Week{}} }},
		{"calendar.week.tue[1]", func(j *Job) { j.Calendar = &Calendar{Week: &Week{Tue: []string{"06:00-14:00", "13:00-22:00"}}} }},
		{"calendar.week.fri[0]", func(j *Job) { j.Calendar = &Calendar{Week: &Week{Fri: []string{"22:00-06:00"}}} }},
		{"calendar.closed[0]", func(j *Job) { j.Calendar = &Calendar{Closed: []Date{"3 May"}} }},
		{"items[0].id", func(j *Job) { j.Items[0].ID = " " }},
		{"items[0].id", func(j *Job) { j.Items[0].ID = "A~1" }},
		{"items[0].id", func(j *Job) { j.Items[0].ID = ".." }},
		{"items[1].id", func(j *Job) { j.Items[1].ID = "A" }},
		{"items[1].width", func(j *Job) { j.Items[1].Width = 0 }},
		{"items[1].height", func(j *Job) { j.Items[1].Height = MaxLength + 1 }},
		{"items[0].label", func(j *Job) { j.Items[0].Label = "two\nlines" }},
		{"items[0].label", func(j *Job) { j.Items[0].Label = strings.Repeat("é", 201) }},
		{"items[0].due", func(j *Job) { j.Items[0].Due = "2027-02-30" }},
		{"items[0].sequence", func(j *Job) { j.Items[0].Sequence = new(-1) }},
		{"items[0].broken", func(j *Job) { j.Items[0].Broken = 1 }},
		{"items[1]", func(j *Job) { j.Items[1].Quantity = MaxPieces }},
		{"stock[0].cost", func(j *Job) { j.Stock[0].Cost = new(-1.0) }},
		{"stock[0].quantity", func(j *Job) { j.Stock[0].Quantity, j.Stock[0].Unlimited = 2, true }},
		{"stock[0].defects[0].x", func(j *Job) { j.Stock[0].Defects = []Rect{{6000 * One, 0 * One, One, One}} }},
		{"stock[0].defects", func(j *Job) { j.Stock[0].Defects = make([]Rect, MaxDefects+1) }},
	} {
		job := validJob()
		c.spoil(&job)
		if err := job.Validate(); fault.CodeOf(err) != fault.Invalid || !slices.Equal(faultyFields(err), []string{c.field}) {
			t.Errorf("got %v, want one fault, in %s", err, c.field)
		}
	}
}

func TestValidateGivesAllFaultsAtOnce(t *testing.T) {
	job := validJob()
	job.Items[0].Width, job.Items[1].Due, job.Stock[0].Height = 0, "soon", 0
	if got, want := faultyFields(job.Validate()), []string{"stock[0].height", "items[0].width", "items[1].due"}; !slices.Equal(got, want) {
		t.Errorf("got faults in %v, want %v", got, want)
	}
}
