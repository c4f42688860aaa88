package formats

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestLoadingLists(t *testing.T) {
	crate := shoptest.Crate("A", 1200, 800, 950, 410)
	crate.NestingHeight, crate.MaxPile, crate.Orientation = shoptest.MM(50), 3, domain.Widthwise
	for _, text := range []string{
		"ID,Length,Width,Height,Weight,Pile code,Nesting height,Max pile,Orientation\nA,1200,800,950,410,crate,50,3,widthwise\n",
		"id_item,length,width,height,weight,nesting_height,stackability_code,forced_orientation,max_stackability\nA,1200,800,950,410,50,crate,w,3\n",
		"Nr;Länge (cm);Breite;Höhe;Gewicht [t];Stapelcode;Eintauchtiefe;Stapelfaktor;Ausrichtung\nA;120;80;95;0,41;crate;5;3;quer\n",
		"ID,Length,Width,Height,weight_lb,Pile code,Nesting,Max pile,Orientation\nA,1.2 m,800,950,410 kg,crate,50,3,W\n",
		"ID,Length,Width,Height,Weight,Pile code,Nesting,Max pile,Orientation\n,mm,mm,mm,g,,mm,,\nA,1200,800,950,410000,crate,50,3,across\n",
	} {
		c, err := readList(Reader{}, text)
		if diff := cmp.Diff(domain.Job{Process: domain.Loading, Unit: "mm", Items: []domain.Item{crate}}, c.Job); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", text, err, diff)
		}
	}

	van := shoptest.Vehicle("van", 4200, 2050, 2100, 210)
	van.MaxWeight, van.MaxDensity = shoptest.MM(1150), shoptest.MM(600)
	c, err := readList(Reader{}, "Truck,Length (m),Width,Height,Payload (t),Max density (kg/m²),Max pile weight,Cost\nvan,4.2,2.05,2.1,1.15,600,,210\n")
	if diff := cmp.Diff([]domain.Stock{van}, c.Job.Stock); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}

	_, err = readList(Reader{}, "Length,Width,Height,Weight,Pile code,Nesting,Max pile,Orientation\n9,9,9,,a,,,\n9,9,9,1,a,9,,\n9,9,9,1,a,,0,up\n9,9,9,2 tons,a,,,\n")
	wantError(t, "bad rows", err, `row 2, "Weight"`, `row 3, "Nesting"`, `row 4, "Max pile"`, `row 4, "Orientation"`, `row 5, "Weight"`)
	_, err = readList(Reader{}, "Length,Width,Height,Weight (stone),Pile code\n9,9,9,1,a\n")
	wantError(t, "an unknown unit", err, "not kg, g, t or lb")
	_, err = readList(Reader{}, "Length,Width,Weight,Pile code\n9,9,1,a\n")
	wantError(t, "no height", err, "Length, Width and Height")
}

func TestListsWithTheHeadersOfThePublishedTruckJobs(t *testing.T) {
	items, err := readList(Reader{}, "id_item,length,width,height,weight,nesting_height,stackability_code,forced_orientation,max_stackability\n"+
		"A,1200,800,600,35,0,0,n,100\nB,1000,600,750,120,40,3,w,4\n")
	if err != nil || items.Job.Process != domain.Loading {
		t.Fatalf("%v: %+v", err, items)
	}
	if b := items.Job.Items[1]; b.ID != "B" || b.Weight.Value != shoptest.MM(120) || b.PileCode != "3" || b.Orientation != domain.Widthwise || b.MaxPile != 4 {
		t.Errorf("got %+v", b)
	}
	vehicles, err := readList(Reader{}, "id_truck,length,width,height,max_weight,max_weight_stack,cost,max_density\nT,13600,2450,2700,22000,900,1180.5,1300\n")
	want := shoptest.Vehicle("T", 13600, 2450, 2700, 1180.5)
	want.MaxWeight, want.MaxPileWeight, want.MaxDensity = shoptest.MM(22000), shoptest.MM(900), shoptest.MM(1300)
	if err != nil || !cmp.Equal(vehicles.Job.Stock, []domain.Stock{want}) {
		t.Fatalf("%v: %+v", err, vehicles)
	}
}
