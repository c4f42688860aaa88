package list

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/material"
)

// readMaterials names each material by its code, or else its description. Different ones that would share a name are numbered.
func (f *ptx) readMaterials() {
	var uses []material.Use
	for r := range f.each("MATERIALS") {
		m := &boardKind{cmp.Or(r.text("code"), r.text("description")), r.length("thickness")}
		f.materials[r.Number], uses = m, append(uses, material.Use{Name: &m.name, Thickness: m.thickness.Float()})
	}
	material.Match(nil, uses)
	namesakes, numbers := map[string]map[string]int{}, map[*boardKind]int{}
	for r := range f.each("MATERIALS") {
		// A code may come again, with other settings of the saw. With no code, only the index tells materials apart.
		m, identity := f.materials[r.Number], r.text("description")
		if r.text("code") == "" {
			identity = r.text("job") + "," + r.text("index")
		}
		if namesakes[m.name] == nil {
			namesakes[m.name] = map[string]int{}
		}
		known := namesakes[m.name]
		known[identity] = cmp.Or(known[identity], len(known)+1)
		numbers[m] = known[identity]
	}
	for m, number := range numbers {
		if len(namesakes[m.name]) > 1 {
			m.name = strings.TrimSpace(fmt.Sprintf("%s #%d", m.name, number))
		}
	}
}

func (r record) material() (string, domain.Length) {
	if m := r.materials[r.other("MATERIALS", r.text("material")).Number]; m != nil {
		return m.name, m.thickness
	}
	return r.text("material"), 0 // some programs write the code in place of the index
}

// rules returns the strictest rules of any material, since a job has only one set of rules.
func (f *ptx) rules() (rules domain.Rules) {
	differ := false
	least := func(a, b int) int { return min(cmp.Or(a, b), cmp.Or(b, a)) } // 0 is not given
	for r := range f.each("MATERIALS") {
		own, was := r.rules(), rules.Trim
		differ = differ || r.Number != f.rows["MATERIALS"][0].Number && (own.Kerf != rules.Kerf || own.Trim != was)
		rules = domain.Rules{
			Kerf: max(rules.Kerf, own.Kerf), MinWaste: max(rules.MinWaste, own.MinWaste), FirstCut: cmp.Or(rules.FirstCut, own.FirstCut),
			Stages: least(rules.Stages, own.Stages), Book: least(rules.Book, own.Book),
			Trim: domain.Trim{Left: max(was.Left, own.Trim.Left), Right: max(was.Right, own.Trim.Right), Bottom: max(was.Bottom, own.Trim.Bottom), Top: max(was.Top, own.Trim.Top)},
		}
	}
	if differ {
		f.Warnf("its materials differ in kerf or trim, and the widest is taken for all; set others with --rule")
	}
	if rules.Book == 1 {
		rules.Book = 0
	}
	f.describe(rules)
	return rules
}

// rules returns the saw's rules for one material. A rip runs along the board's length, which is x.
func (r record) rules() domain.Rules {
	const deepest, highest = 9, 1000 // a higher book stands for no limit
	rules := domain.Rules{
		Kerf: max(r.length("rip kerf"), r.length("cross kerf")), Book: min(int(r.count("book")), highest), Stages: int(r.count("deepest cut")),
		Trim: domain.Trim{Left: r.length("near cross trim"), Right: r.length("far cross trim"), Bottom: r.length("near rip trim"), Top: r.length("far rip trim")},
	}
	// A recut's trims come out of the waste beside its piece, and they include the kerf.
	rules.MinWaste = max(r.length("near recut trim")+r.length("far recut trim")-rules.Kerf, 0)
	if r.text("board may turn") != "" && r.count("board may turn") == 0 {
		rules.FirstCut = domain.Horizontal
	}
	if rules.Stages > deepest {
		r.faultf("deepest cut", "must be at most %d", deepest)
	} else if rules.Stages == 1 { // programs write it when they leave the field unset, and rips alone make no parts
		rules.Stages = 0
	}
	return rules
}

// describe notes the rules that the summary of a plan does not show, in the form that --rule takes.
func (f *ptx) describe(rules domain.Rules) {
	var taken []string
	for _, rule := range []string{
		fmt.Sprint("stages=", rules.Stages), "first_cut=" + cmp.Or(string(rules.FirstCut), "0"), fmt.Sprint("book=", rules.Book), "min_waste=" + rules.MinWaste.String(),
	} {
		if !strings.HasSuffix(rule, "=0") {
			taken = append(taken, rule)
		}
	}
	if len(taken) > 0 {
		f.Notef("its materials set the saw's rules to %s", strings.Join(taken, ", "))
	}
}
