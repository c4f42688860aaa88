package table

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

// inKilograms holds each unit of weight.
var inKilograms = map[string]*big.Rat{"kg": big.NewRat(1, 1), "g": big.NewRat(1, 1000), "t": big.NewRat(1000, 1), "lb": big.NewRat(45359237, 1e8)}

// A "ton" is left out, since it has three meanings.
var weightNames = map[string]string{
	"kgs": "kg", "kilo": "kg", "kilos": "kg", "kilograms": "kg", "grams": "g", "tonne": "t", "tonnes": "t", "tonnen": "t", "lbs": "lb", "pounds": "lb",
}

// WeightUnit returns the short name of a unit of weight, or "" if name is none.
func WeightUnit(name string) string {
	name = strings.TrimSuffix(strings.ToLower(name), ".")
	if name = cmp.Or(weightNames[name], name); inKilograms[name] == nil {
		return ""
	}
	return name
}

var (
	perSquareMetre = regexp.MustCompile(`(?i) ?/ ?(m²|m\^?2|sqm|qm)`)
	headerUnit     = regexp.MustCompile(`(?i)(?:[(\[](?:in |en )?([^)\]]+)[)\]]|[ _](kgs?|g|t|tonnes?|lbs?))$`)
)

// Weight reads a cell in kilograms, by its own unit or else its header's. A weight for each square metre is read alike.
func (t *Table) Weight(r Row, column int) domain.Weight {
	bare := func(text string) string { return perSquareMetre.ReplaceAllString(text, "") }
	text, name := bare(strings.TrimPrefix(r.Cell(column), "'")), "kg"
	if m := headerUnit.FindStringSubmatch(bare(t.Header[column])); m != nil {
		name = m[1] + m[2]
	}
	if m := unitAtEnd.FindStringSubmatch(text); m != nil && WeightUnit(m[2]) != "" {
		text, name = m[1], m[2]
	}
	w, err := t.number(text, r, column, false)
	if err == nil && WeightUnit(name) == "" {
		err = fmt.Errorf("is in %.20q, which is not kg, g, t or lb", name)
	} else if err == nil {
		exact := big.NewRat(int64(w), int64(domain.One))
		w, err = domain.ParseLength(exact.Mul(exact, inKilograms[WeightUnit(name)]).FloatString(9))
	}
	t.check(r, column, err)
	return w
}
