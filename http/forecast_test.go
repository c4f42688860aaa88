package http

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

// tables is a line of two machines and two trolleys. Each of its orders takes two sheets, and each sheet an hour.
func (s *shop) tables(orders int) string {
	const line = "/api/v1/lines/tables"
	s.Expect(201, "PUT", line, `{"auto_repair": false, "rules": {"machines": ["a", "b"], "layout_time": 3600, "max_open_orders": 2}}`)
	s.Expect(201, "POST", line+"/stock", `{"stock": [{"id": "S", "width": 1000, "height": 1000, "unlimited": true}]}`)
	for n := range orders {
		s.Expect(201, "POST", line+"/orders", fmt.Sprintf(`{"id": "O%d", "due": "%s", "items": [{"id": "1", "width": 1000, "height": 900, "quantity": 2}]}`,
			n, domain.DateOf(time.Now().UTC()).PlusDays(1+n/20)))
	}
	s.Expect(200, "POST", line+"/runs?wait=true", "")
	return line
}

func (s *shop) machinesOf(line string) (machines string) {
	for _, l := range shoptest.Get[domain.Plan](s.Client, line+"/plan").Layouts {
		machines += l.Machine
	}
	return machines
}

func TestTheForecastFollowsShiftsAndAgreesWithThePlan(t *testing.T) {
	s := newShop(t, Config{})
	s.wantBody(s.Expect(409, "GET", lineL+"/forecast", ""), "has no times")
	s.wantBody(s.Expect(200, "GET", "/lines/L/forecast", ""), "give the seconds for a layout")
	line := s.tables(3)
	s.wantBody(s.Expect(422, "PATCH", line, `{"rules": {"machines": ["a", "A"]}}`), `"field":"rules.machines[1]"`)
	s.wantBody(s.Expect(422, "PATCH", line, `{"rules": {"machines": []}}`), `"field":"rules.machines"`)
	s.Expect(200, "PATCH", line, `{"calendar": {"zone": "Europe/Warsaw", "week": {"mon": ["06:00-08:00"]}}}`)
	s.Expect(201, "POST", line+"/orders", `{"id": "=big", "items": [{"id": "1", "width": 9000, "height": 900}]}`)
	s.wantBody(s.Expect(200, "GET", line+"/forecast?from=2099-01-04T00:00:00Z", ""),
		`{"stock":"S~4","machine":"b","start":"2099-01-05T07:00:00+01:00","end":"2099-01-05T08:00:00+01:00"}`,
		`"start":"2099-01-12T06:00:00+01:00","ready":"2099-01-12T07:00:00+01:00"`, `{"id":"=big","due":null,"ready":null,"late_days":0}`)
	s.wantBody(s.Expect(200, "GET", line+"/forecast?format=csv", ""), "order,'=big,,,,,0", "layout,S~6,b,")

	late := 0
	for _, o := range shoptest.Get[domain.Forecast](s.Client, line+"/forecast").Orders {
		late += o.LateDays
	}
	if totals := shoptest.Get[domain.Plan](s.Client, line+"/plan").Totals; late == 0 || totals.LateDays != late || totals.Seconds != 3*3600 {
		t.Errorf("the forecast has %d days late, and the plan %+v", late, totals.Timing)
	}
}

func TestAnOrderShowsTheDateThatItsLatenessCountsFrom(t *testing.T) {
	s := newShop(t, Config{})
	line := s.tables(0)
	s.Expect(201, "POST", line+"/orders", `{"id": "M", "due": "2099-01-20", "items": [
		{"id": "1", "width": 800, "height": 500, "due": "2020-01-01"}, {"id": "2", "width": 700, "height": 500, "due": "2099-01-08"}]}`)
	s.Expect(200, "POST", line+"/runs?wait=true", "")
	s.wantBody(s.Expect(200, "GET", "/lines/tables/orders", ""), "1 Jan 2020", "days late")
	s.wantBody(s.Expect(200, "GET", "/lines/tables/orders/M", ""), "Due: 1 Jan 2020 · ", "Due: 8 Jan 2099", "Items with a date of their own keep it")
}

func TestMachinesShareOnePlan(t *testing.T) {
	s := newShop(t, Config{})
	line := s.tables(4)
	s.wantBody(s.Expect(200, "GET", line+"/next?machine=b", ""), `"stock":"S~2"`, `"place":1,"slot":`, `"startable":true`)
	s.Expect(422, "GET", line+"/next?machine=c", "")
	s.wantBody(s.Expect(409, "POST", line+"/stock/S~2/start", ""), "planned for machine b")
	for _, unit := range []string{"S~2", "S~4"} {
		s.Expect(200, "POST", line+"/stock/"+unit+"/start", `{"machine": "b"}`)
		s.wantBody(s.Expect(409, "POST", line+"/stock/S~8/start", `{"machine": "b", "ahead": true}`), "still under way")
		s.Expect(200, "POST", line+"/stock/"+unit+"/finish", "")
	}
	s.wantBody(s.Expect(200, "GET", line+"/next?machine=b", ""), "S~6 waits for room beside the machine; S~1 must be started first")
	s.Expect(200, "POST", line+"/stock/S~1/start", `{"machine": "b", "ahead": true}`)
	if got := s.machinesOf(line); got != "bbbaabab" {
		t.Errorf("the machines are %s", got)
	}

	s.Expect(200, "PATCH", line, `{"rules": {"machines": ["c"]}}`)
	s.wantBody(s.Expect(200, "POST", line+"/runs?wait=true", ""), `"version":1`)
	if got := s.machinesOf(line); got != "bbbccccc" {
		t.Errorf("with one other machine, they are %s", got)
	}
	s.wantBody(s.Expect(200, "GET", line+"/next", ""), `"stock":"S~1","state":"started"`)
}

func TestAShiftsWorkIsPinnedAndPrinted(t *testing.T) {
	s := newShop(t, Config{})
	line, until := s.tables(4), time.Now().Add(90*time.Minute).UTC().Format(time.RFC3339)
	s.wantBody(s.Expect(200, "POST", line+"/pins", `{"version": 1, "machine": "b", "until": "`+until+`"}`), `"stock":["S~2","S~4"]`)
	for _, part := range []string{"until=" + until, "through=S~4"} {
		if plan := shoptest.Get[domain.Plan](s.Client, line+"/plan?machine=b&"+part); len(plan.Layouts) != 2 || !plan.Layouts[1].Pinned {
			t.Errorf("%s gives %+v", part, plan.Layouts)
		}
	}
	s.wantBody(s.Expect(200, "GET", line+"/plan?stock=S~4&format=otd", ""), "RackNo=2")
	s.wantBody(s.Expect(200, "GET", line+"/plan?stock=S~4&format=csv", ""), "machine,place,slot", ",b,2,")
	s.wantText(line+"/plan?machine=b&through=S~4&format=picking", "In the order of use: b", "S~2, S~4")
	s.wantText(line+"/plan?stock=S~4&format=labels", "Trolley 2, slot ")
	s.Expect(409, "GET", lineL+"/plan?until="+until, "")
}

func TestAQuotedDateIsKeptAndMakesNoOtherOrderLate(t *testing.T) {
	s := newShop(t, Config{})
	const items = `"items": [{"id": "1", "width": 1000, "height": 800, "quantity": 30}]}`
	s.wantBody(s.Expect(200, "POST", lineL+"/quotes", "{"+items), `"ready":null`)
	line := s.tables(80)
	for n := range 3 {
		_, rest, _ := strings.Cut(s.Expect(200, "POST", line+"/quotes", "{"+items).Body, `"ready":"`)
		day := domain.Date(rest[:len(time.DateOnly)])
		if today := domain.DateOf(time.Now().UTC()); day > today.PlusDays(6) {
			t.Errorf("%s is promised, though all could be cut before that", day)
		}
		s.Expect(201, "POST", line+"/orders", fmt.Sprintf(`{"id": "Q%d", "due": "%s", `, n, day)+items)
		s.Expect(200, "POST", line+"/runs?wait=true", "")
		s.wantBody(s.Expect(200, "GET", line+"/plan", ""), `"late_orders":0`)
	}
}

func TestTimesAreLearnedOnceThereAreEnoughLayouts(t *testing.T) {
	s := newShop(t, Config{})
	line := s.tables(11)
	for n := range 22 {
		if n == 3 {
			s.wantBody(s.Expect(200, "GET", line+"/timing", ""), `"rules":null,"layouts":3`, "too few layouts")
		}
		unit := fmt.Sprint(line, "/stock/S~", n+1)
		s.Expect(200, "POST", unit+"/start", `{"ahead": true}`)
		s.Expect(200, "POST", unit+"/finish", "")
	}
	s.wantBody(s.Expect(200, "GET", line+"/timing", ""), `"rules":{"layout_time":`)
}

func TestATerminalIsToldOfATrolleyThatIsTakenOrMoves(t *testing.T) {
	s := newShop(t, Config{})
	line := s.tables(4)
	layouts := shoptest.Get[domain.Plan](s.Client, line+"/plan").Layouts
	start := func(i int, machine string) {
		s.Expect(200, "POST", line+"/stock/"+string(layouts[i].Stock)+"/start", `{"ahead": true, "machine": "`+machine+`"}`)
	}
	start(0, "b")
	s.wantBody(s.Expect(200, "GET", "/lines/tables/terminal?machine=a&stock="+string(layouts[4].Stock), ""), "changes trolleys: ")
	for i := 1; i < 4; i++ {
		start(i, "a")
		s.Expect(200, "POST", line+"/stock/"+string(layouts[i].Stock)+"/finish", "")
	}
	start(4, "a")
	s.wantBody(s.Expect(200, "GET", "/lines/tables/terminal?machine=a", ""), "Trolley 1 is still being filled for order")
}
