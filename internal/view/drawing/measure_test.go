package drawing

import (
	"testing"

	"github.com/cutplan/cutplan/domain"
)

func TestMeasuresAreInUnitsThatPeopleRead(t *testing.T) {
	name, amount := Balance(-1822183981.03)
	for got, want := range map[string]string{
		Long(240000*domain.One, "mm"): "240 m", Long(12345*domain.One, "mm"): "12.345 m", Long(6000*domain.One, "mm"): "6000 mm", Long(240000*domain.One, "u"): "240000 u",
		Area(2_603_120_000, "mm"): "2,603.12 m²", Area(500, "mm"): "500 mm²", Area(288, "in"): "2 ft²", Amount(-999.5): "-999.50",
		name + " " + amount: "Margin 1,822,183,981.03",
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
