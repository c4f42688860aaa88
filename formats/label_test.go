package formats

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/cutplan/cutplan/domain"
)

func TestAShopsOwnLinesArePrintedAndItsTextIsNeverACommand(t *testing.T) {
	job, plan := sample(t)
	job.Items[0].Fields = map[string]string{"Room": "^XZ~JR_1", "Cabinet no": "B3"}
	job.Items[0].Order = "7"
	format, _ := Named("zpl")
	format, err := format.WithLabels(Labels{Lines: "{customer}: {order}\n{room} {place}/{slot} {Cabinet no}\nDue {due}", Customers: map[domain.OrderID]string{"7": "Hall"}, DPI: 300})
	var file bytes.Buffer
	if err != nil || format.Write(&file, job, plan) != nil {
		t.Fatal(err)
	}
	labels := strings.SplitAfter(strings.TrimSpace(file.String()), "^XZ")
	var data []string
	for _, m := range regexp.MustCompile(`\^FD(.*?)\^FS`).FindAllStringSubmatch(labels[0], -1) {
		data = append(data, m[1])
	}
	if got, want := strings.Join(data, "|"), ">:A>=1|Hall: 7|_5EXZ_7EJR_5F1 B3"; got != want || len(labels) != 4+1 || strings.Contains(file.String(), "~") || !strings.Contains(labels[0], "^PW1200^LL600") {
		t.Errorf("the first of %d labels has %s, want %s:\n%s", len(labels)-1, got, want, &file)
	}
	if _, csv := save(t, "plan.csv", "", job, plan); !strings.Contains(string(csv), "reason,Cabinet no,Room") || !strings.Contains(string(csv), ",B3,^XZ~JR_1") {
		t.Errorf("the pieces are\n%s", csv)
	}
}
