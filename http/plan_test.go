package http

import (
	"encoding/json"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

func TestOnlyTheLabelsThatChangedArePrintedAgain(t *testing.T) {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip(err)
	}
	s := newShop(t, Config{})
	const line = "/api/v1/lines/saw"
	s.Expect(201, "PUT", line, `{"auto_repair": false, "rules": {"min_remnant": [500, 500]}}`)
	s.Expect(201, "POST", line+"/stock", `{"stock": [{"id": "S", "width": 2000, "height": 1000, "quantity": 9}]}`)
	s.Expect(201, "POST", line+"/orders", `{"id": "A", "items": [{"id": "1", "width": 1000, "height": 1000, "quantity": 8, "stack": "s"}]}`)
	s.Expect(200, "POST", line+"/runs?wait=true", "")
	s.Expect(201, "POST", line+"/orders", `{"id": "B", "rush": true, "items": [{"id": "1", "width": 900, "height": 900}]}`)
	s.Expect(200, "POST", line+"/runs?wait=true", "")

	printed := func(query string) []string {
		cmd := exec.CommandContext(t.Context(), "pdftotext", "-", "-")
		cmd.Stdin = strings.NewReader(s.Expect(200, "GET", line+"/plan?format=labels"+query, "").Body)
		text, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		return slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`[AB]:1(~\d)?`).FindAllString(string(text), -1))))
	}
	if all, changed, none := printed(""), printed("&since=1&labels=5160"), printed("&since=2"); len(all) != 9 || !slices.Equal(changed, []string{"B:1"}) || len(none) > 0 {
		t.Errorf("all labels are %v, those since version 1 are %v, and those since 2 are %v", all, changed, none)
	}
	var page struct{ Plans []domain.PlanVersion }
	if err := json.Unmarshal([]byte(s.Expect(200, "GET", line+"/plans", "").Body), &page); err != nil {
		t.Fatal(err)
	}
	if c := page.Plans[1].Changes; c.Layouts.Count != 1 || c.Pieces.Count != 0 || !slices.Equal(c.Reprint.IDs, []domain.PieceID{"B:1"}) {
		t.Errorf("version 2 says %+v", c)
	}
}
