package pages

// field is one input of a form. Its name is its path in the JSON that the form sends.
type field struct {
	Name, Label string
	// Kind is "length", "number", "text", "list" (of texts, with commas between), "date", "check" or "select". A "row" holds Parts, side by side.
	Kind string
	Help string
	// Picture names one in rules.svg.
	Picture string
	// Default is what holds when it is left out: "true" for a check that is then on, and otherwise its placeholder.
	Default string
	Options []option
	Parts   []field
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

func choice(name, label string, options ...option) field {
	return field{Name: name, Label: label, Kind: "select", Options: options}
}

func row(label string, parts ...field) field { return field{Label: label, Kind: "row", Parts: parts} }

func (f field) help(text string) field    { f.Help = text; return f }
func (f field) picture(name string) field { f.Picture = name; return f }
func (f field) unless(value string) field { f.Default = value; return f }
