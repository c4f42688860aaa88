package job

import (
	"math/rand/v2"
	"testing"
)

func TestParseLength(t *testing.T) {
	for text, want := range map[string]string{
		"1550.5": "1550.5", "1.2e3": "1200", "+7": "7", "-0.25": "-0.25", ".5": "0.5", "5.": "5", "0.015625": "0.015625",
		"0.30000000000000004": "0.3", "10000000": "10000000", "1e-30": "0",
	} {
		if got, err := ParseLength(text); err != nil || got.String() != want {
			t.Errorf("ParseLength(%q) = %s, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "12O0", "1,5", "0x10", "1/2", "NaN", "Inf", "1e999", "1e99999", "10000000.1", "-10000001"} {
		if got, err := ParseLength(text); err == nil {
			t.Errorf("ParseLength(%q) = %s, want an error", text, got)
		}
	}
}

func TestLengthsAreExact(t *testing.T) {
	parse := func(text string) Length {
		l, _ := ParseLength(text)
		return l
	}
	if parse("0.1")+parse("0.2") != parse("0.3") || 64*parse("0.015625") != One {
		t.Error("decimals do not add up")
	}
	r := rand.New(rand.NewPCG(1, 0))
	for range 1000 {
		if l := Length(r.Int64N(int64(2*MaxLength))) - MaxLength; parse(l.String()) != l {
			t.Fatalf("%d is written as %s, and read as %d", l, l, parse(l.String()))
		}
	}
}

func TestWasteOfTheLargestSheetIsExact(t *testing.T) {
	job := Job{Stock: []Stock{{ID: "S", Width: MaxLength, Height: MaxLength}}}
	layout := Layout{Stock: "S", Placements: []Placement{{Rect: Rect{Width: MaxLength, Height: MaxLength - 1}}}}
	if got := job.Index().Totals([]Layout{layout}, 0).Waste; got != 0.01 {
		t.Errorf("the waste is %v, want 0.01", got)
	}
}

func FuzzParseLength(f *testing.F) {
	f.Add("1550.5")
	f.Add("-1.2e3")
	f.Fuzz(func(t *testing.T, text string) {
		if l, err := ParseLength(text); err == nil {
			if again, err := ParseLength(l.String()); err != nil || again != l {
				t.Errorf("%q is read as %s, and that as %s: %v", text, l, again, err)
			}
		}
	})
}
