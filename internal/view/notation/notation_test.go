package notation

import (
	"testing"

	"github.com/cutplan/cutplan/domain"
)

func TestFiguresAreWrittenAsPeopleReadThem(t *testing.T) {
	mm, inches, german := Notation{Unit: "mm"}, Notation{Unit: "in"}, Notation{Language: "de", Unit: "mm"}
	of := domain.LengthOf
	for _, c := range [][2]string{
		{mm.Long(of(240000)).String(), "240 m"}, {mm.Long(of(12345)).String(), "12.345 m"}, {mm.Long(of(6000)).String(), "6000 mm"},
		{Notation{Unit: "u"}.Long(of(240000)).String(), "240000 u"},
		{mm.Area(2_603_120_000), "2,603.12 m²"}, {mm.Area(500), "500 mm²"}, {inches.Area(288), "2 ft²"}, {mm.Amount(-999.5), "-999.50"},

		{inches.Sides(of(23.625), of(0.015625), of(48), of(-0.125)), "23 5/8 × 1/64 × 48 × -1/8"},
		{inches.Sides(of(23.6), of(600/25.4), of(1.0/128)), "23.6 × 23.622 × 0.0078"},
		{inches.Length(inches.Rounded(23.624999)), "23 5/8"}, {mm.Length(mm.Rounded(23.626)), "23.63"},
		{mm.Length(of(23.625)), "23.625"}, {Notation{Unit: "in", ForMachine: true}.Length(of(23.625)), "23.625"},

		{mm.Material("Oak", of(18)), "Oak 18 mm"}, {mm.Material("Oak 18", of(18)), "Oak 18 mm"}, {mm.Material("18mm Oak", of(18)), "18mm Oak"},
		{inches.Material("Ply 0.75", of(0.75)), "Ply 3/4 in"}, {inches.Material("3/4 Ply", of(0.75)), "3/4 Ply"}, {inches.Material("", of(18/25.4)), "18 mm"},

		{german.Sides(of(1200.5), of(2800)), "1200,5 × 2800"}, {german.Amount(5796.5), "5.796,50"}, {german.Area(2e6), "2 m²"},
		{german.Date("2027-03-04"), "04.03.2027"}, {mm.Date("2027-03-04"), "4 Mar 2027"}, {german.Percent(7.25, 2), "7,25\u00a0%"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
