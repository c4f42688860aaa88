package domain

import "testing"

func TestCompareSaysWhatMovedAndWhy(t *testing.T) {
	b := newBench(t)
	snapshot, _ := b.Snapshot()
	before, _ := Restore("L", snapshot)
	b.defect("P2", rect(1500, 10, 1, 1))
	b.publish(paneRow("P1", "A:1", "A:2"), paneRow("P2", "A:3"), paneRow("P3", "A:4", "A:5", "A:6"))

	diff := Compare(before, b.State, []string{"the cause"})
	var texts []string
	for _, m := range diff.Moves {
		texts = append(texts, m.Text)
	}
	same(t, diff.Changed, "P2", "P3")
	same(t, texts,
		"A:4 moved from P2 to P3, because a defect was found on P2.",
		"A:5 moved within P3, because the cause.",
		"A:6 moved within P3, because the cause.")
}

func TestStories(t *testing.T) {
	b := newBench(t)
	b.cut("P1")
	b.do(b.ReportBreakage("A:1"))
	remade := paneRow("P2", "A:1", "A:3", "A:4")
	remade.Placements[0].Remake = true
	b.publish(remade, paneRow("P3", "A:5", "A:6"))
	b.cut("P2")

	told := func(s *Story) (texts []string) {
		for _, e := range s.Episodes {
			texts = append(texts, e.Text)
		}
		return texts
	}
	same(t, told(b.stories[0]), "ordered in A", "planned on P1 in version 1, because order A was placed", "started on P1", "cut from P1",
		"reported broken", "its remake was planned on P2 in version 2, because piece A:1 broke", "started on P2", "cut from P2")
	same(t, told(b.stories[1]), "received", "laid out with 2 pieces in version 1, because order A was placed", "started", "cut",
		"piece A:1 was reported broken")
}
