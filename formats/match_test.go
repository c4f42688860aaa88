package formats

import (
	"fmt"
	"strings"
	"testing"
)

func TestAListNamesGroupsAndPlacesInThem(t *testing.T) {
	const header = "Length,Width,Grain,Match\n"
	for rows, want := range map[string]string{
		"596,180,,fronts\n500,90,,-\n596,280,,fronts":   "fronts 1/1, fronts 2/1",
		"180,596,,fronts 2\n280,596,,fronts 1":          "fronts 1/2, fronts 1/1",
		"396,700,,Cabinet 3\n396,700,,Cabinet 3":        "Cabinet 3 1/1, Cabinet 3 1/2",
		"9,8,,A 1/1\n7,8,,A 1/2\n9,6,,A2/1\n7,6,,A 2/2": "A 1/1, A 1/2, A 2/1, A 2/2",
		"596,180,width,fronts\n596,280,width,fronts":    "fronts 1/2, fronts 1/1",
		"596,180,,yes\n500,280,,no":                     "",
	} {
		c, err := readList(Reader{}, header+rows)
		var got []string
		for _, it := range c.Job.Items {
			if m := it.Match; m != nil {
				got = append(got, fmt.Sprintf("%s %d/%d", m.Group, m.Row, m.Column))
			}
		}
		if err != nil || strings.Join(got, ", ") != want {
			t.Errorf("%q gives %q and %v, want %q", rows, got, err, want)
		}
	}
	c, err := readList(Reader{}, header+"596,180,,fronts\n596,280,,front")
	wantRead(t, "a slip in a name", c, err, "", "", `row 2 is alone in group "fronts"`)
	c, err = readList(Reader{}, "Length,Width,Qty,Stack,Match\n596,180,2,s,a\n500,90,1,s,\n596,280,2,s,a")
	wantRead(t, "a stacked group", c, err, fmt.Sprint(*c.Job.Items[1].Sequence, *c.Job.Items[2].Sequence), "2 1", "")
	_, err = readList(Reader{}, header+"596,180,,fronts 1\n596,280,,fronts 3")
	wantError(t, "a gap", err, `row 2, "Match"`, `group "fronts" does not fill its grid`)
}
