package pages

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
)

// field is one input of a form. Its name is its path in the JSON that the form sends.
type field struct {
	Name, Label string
	// Kind is "length", "number", one of those in [page.measure], "text", "list" (of texts, with commas between), "date", "check" or "select". A "row" holds Parts, side by side.
	Kind string
	Help string
	// Picture is the id of a picture in rules.svg.
	Picture string
	// Default is what holds when the field is left empty: "true" for a check that is then on, and otherwise the placeholder.
	Default string
	Options []option
	Parts   []field

	// Unit is shown after the input. The value in JSON is the value shown times Scale, unless that is 0.
	Unit  string
	Scale float64
}

type option struct {
	Value string `json:"value"`
	Label string `json:"label"`
}

func length(name, label string) field { return field{Name: name, Label: label, Kind: "length"} }
func number(name, label string) field { return field{Name: name, Label: label, Kind: "number"} }
func text(name, label string) field   { return field{Name: name, Label: label, Kind: "text"} }
func list(name, label string) field   { return field{Name: name, Label: label, Kind: "list"} }
func date(name, label string) field   { return field{Name: name, Label: label, Kind: "date"} }
func check(name, label string) field  { return field{Name: name, Label: label, Kind: "check"} }

func measured(kind, name, label string) field { return field{Name: name, Label: label, Kind: kind} }

func choice(name, label string, options ...option) field {
	return field{Name: name, Label: label, Kind: "select", Options: options}
}

func row(label string, parts ...field) field { return field{Label: label, Kind: "row", Parts: parts} }

func (f field) help(text string) field    { f.Help = text; return f }
func (f field) picture(name string) field { f.Picture = name; return f }
func (f field) unless(value string) field { f.Default = value; return f }

// measure returns the unit in which the page shows a kind of field, and its scale.
func (p page) measure(kind string) (unit string, scale float64) {
	larger, per := p.Larger()
	switch kind {
	case "length":
		return p.Unit, 0
	case "area":
		return larger + "²", per * per
	case "rate": // money for an area
		return "/ " + larger + "²", 1 / (per * per)
	case "pace": // seconds for a metre
		if larger == "ft" {
			return "s / ft", 1 / 0.3048
		}
		return "s / m", 0
	case "feed":
		return p.Unit + " / min", 0
	case "time":
		return "s", 0
	}
	return "", 0
}

// Fields returns fields in the page's language and units.
func (p page) Fields(fields []field) []field {
	fields = slices.Clone(fields)
	for i := range fields {
		f := &fields[i]
		f.Label, f.Help, f.Default, f.Options, f.Parts = p.Say(f.Label), p.Say(f.Help), p.Say(f.Default), p.Options(f.Options), p.Fields(f.Parts)
		f.Unit, f.Scale = p.measure(f.Kind)
	}
	return fields
}

// Options returns options in the page's language.
func (p page) Options(options []option) []option {
	options = slices.Clone(options)
	for i, o := range options {
		options[i].Label = p.Say(o.Label)
	}
	return options
}

// caption is how a page names a value, and how it writes it.
type caption struct {
	Label string  `json:"label"`
	Kind  string  `json:"kind"`
	Unit  string  `json:"unit,omitzero"`
	Scale float64 `json:"scale,omitzero"`

	options []option
}

// captions returns the captions of some fields, by their paths.
func (p page) captions(fields ...[]field) map[string]caption {
	all := map[string]caption{}
	for _, f := range p.Fields(slices.Concat(fields...)) {
		all[f.Name] = caption{f.Label, f.Kind, f.Unit, f.Scale, f.Options}
		for _, part := range f.Parts {
			all[part.Name] = caption{f.Label + ": " + part.Label, part.Kind, part.Unit, part.Scale, nil}
			if pair, isFirst := strings.CutSuffix(part.Name, ".0"); isFirst {
				all[pair] = caption{Label: f.Label, Kind: part.Kind}
			}
		}
	}
	return all
}

// value formats the old or the new text of a [domain.FieldChange] for people.
func (p page) value(c caption, text string) string {
	length, err := domain.ParseLength(text)
	x, notNumber := strconv.ParseFloat(text, 64)
	if i := slices.IndexFunc(c.options, func(o option) bool { return o.Value == text }); i >= 0 {
		return c.options[i].Label
	}
	switch {
	case c.Kind == "check" && text == "true":
		return p.Say("yes")
	case c.Kind == "check":
		return p.Say("no")
	case text == "":
		return "–"
	case c.Kind == "date":
		return p.Date(domain.Date(text))
	case c.Kind == "length" && err == nil:
		return p.Length(length)
	case c.Kind != "text" && notNumber == nil:
		return strings.TrimSpace(p.Number(math.Round(1e6*x/cmp.Or(c.Scale, 1))/1e6) + " " + c.Unit)
	}
	return text
}
