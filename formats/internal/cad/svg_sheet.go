package cad

import (
	"iter"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/andybalholm/cascadia"
	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/css"
)

// declarations holds a rule's ordinary properties, and then its !important properties.
type declarations [2]properties

// rule is one selector of a style sheet, with what it declares.
type rule struct {
	cascadia.Sel
	declarations
	key  string // the class or the id that it ends in, if any, as in ".a"
	cost int    // the most steps that matching it to an element can take
}

// sheet holds the rules of a file's style elements. Each rule overrules the rules before it.
type sheet struct {
	rules []rule
	byKey map[string][]int
	// depth, breadth and size are the most ancestors and the most siblings of an element, and the number of elements.
	depth, breadth, size float64
}

func (f *svg) readSheet(root *element) {
	s := &f.sheet
	root.visit(func(e *element) {
		s.depth, s.breadth, s.size = max(s.depth, float64(e.depth)), max(s.breadth, float64(len(e.children))), s.size+1
	})
	var unknown tally
	root.visit(func(e *element) {
		if e.name != "style" || !isForScreen(e.attributes["media"]) {
			return
		}
		text := e.content(&f.budget)
		if !f.spend(regexpPrice * len(text)) {
			return
		}
		for selectors, declared := range rulesIn(text) {
			if !f.spend(8000*(1+strings.Count(selectors, ",")) + 4*regexpPrice*len(selectors)) {
				return
			} else if !s.add(selectors, declared) {
				unknown.addf("line %d: the styles for %.40q cannot be read, and are left out", e.line, selectors)
			}
		}
	})
	unknown.tell(f.warnf)
	slices.SortStableFunc(s.rules, func(a, b rule) int {
		first, second := a.Specificity(), b.Specificity()
		return slices.Compare(first[:], second[:])
	})
	s.byKey = map[string][]int{}
	for i, r := range s.rules {
		s.byKey[r.key] = append(s.byKey[r.key], i)
	}
}

var (
	lastName     = regexp.MustCompile(`^[^\\]*([.#][\w-]+)$|`)
	combinator   = regexp.MustCompile(`\s*[>+~,]\s*`)
	siblingScan  = regexp.MustCompile(`(?i)~|:(nth|first|last|only)-`)
	documentScan = regexp.MustCompile(`(?i):(has|contains|matches|lang)`)
)

// add adds a rule for each selector, and reports whether the selectors could be read.
func (s *sheet) add(selectors string, declared declarations) bool {
	const deepest = 20 // of brackets, which the parser follows by recursion
	if strings.Count(selectors, "(") > deepest {
		return false
	}
	group, err := cascadia.ParseGroupWithPseudoElements(selectors)
	for _, selector := range group {
		// The matcher tries every ancestor for a space, and every sibling for some other signs, in all their combinations.
		text := selector.String()
		cost := math.Pow(s.depth, float64(len(strings.Fields(combinator.ReplaceAllString(text, "")))-1)) *
			math.Pow(s.breadth, float64(len(siblingScan.FindAllString(text, -1)))) * math.Pow(s.size, float64(len(documentScan.FindAllString(text, -1))))
		if selector.PseudoElement() == "" {
			s.rules = append(s.rules, rule{selector, declared, lastName.FindStringSubmatch(text)[1], int(min(cost*float64(10+len(text)), maxWork+1))})
		}
	}
	return err == nil
}

// isForScreen reports whether a list of media takes in a screen of any size.
func isForScreen(media string) bool {
	return slices.ContainsFunc(strings.Split(strings.ToLower(media), ","), func(query string) bool {
		return slices.Contains([]string{"", "all", "screen", "only screen", "not print"}, strings.TrimSpace(query))
	})
}

// rulesIn yields the selectors of each rule that holds on a screen and declares something of use.
func rulesIn(text string) iter.Seq2[string, declarations] {
	return func(yield func(string, declarations) bool) {
		parser := css.NewParser(parse.NewInputString(text), false)
		var selectors []byte
		var declared declarations
		holds := []bool{true} // for each block that is open
		for {
			kind, _, name := parser.Next()
			switch top := len(holds) - 1; kind {
			case css.ErrorGrammar:
				if !parser.HasParseError() {
					return
				}
			case css.BeginAtRuleGrammar:
				at := strings.ToLower(string(name))
				applies := at == "@layer" || at == "@supports" || at == "@media" && isForScreen(valueOf(parser))
				holds = append(holds, holds[top] && applies)
			case css.EndAtRuleGrammar:
				holds = holds[:max(top, 1)]
			case css.QualifiedRuleGrammar:
				selectors = append(selectors, valueOf(parser)+","...)
			case css.BeginRulesetGrammar:
				selectors, declared = append(selectors, valueOf(parser)...), declarations{}
			case css.EndRulesetGrammar:
				if holds[top] && len(declared[0])+len(declared[1]) > 0 && !yield(string(selectors), declared) {
					return
				}
				selectors, declared = nil, declarations{}
			case css.DeclarationGrammar, css.CustomPropertyGrammar:
				declared.set(string(name), valueOf(parser))
			default:
			}
		}
	}
}

// declarationsIn returns the declarations in a style attribute.
func declarationsIn(text string) (declared declarations) {
	for parser := css.NewParser(parse.NewInputString(text), true); text != ""; {
		if kind, _, name := parser.Next(); kind == css.DeclarationGrammar || kind == css.CustomPropertyGrammar {
			declared.set(string(name), valueOf(parser))
		} else if kind == css.ErrorGrammar && !parser.HasParseError() {
			break
		}
	}
	return declared
}

func valueOf(parser *css.Parser) string {
	var text strings.Builder
	for _, token := range parser.Values() {
		text.Write(token.Data)
	}
	return strings.TrimSpace(text.String())
}

var important = regexp.MustCompile(`(?i)\s*!\s*important$`)

func (d *declarations) set(name, value string) {
	rank := 0
	if strings.Contains(value, "!") && important.MatchString(value) {
		rank, value = 1, important.ReplaceAllString(value, "")
	}
	if name = strings.TrimPrefix(name, "-webkit-"); isOfUse(name) && value != "" {
		if d[rank] == nil {
			d[rank] = properties{}
		}
		d[rank][name] = value
	}
}

// candidates returns, in order, the rules that could match an element. Trying all would be slow: some programs write a rule for nearly every shape.
func (s *sheet) candidates(e *element) []int {
	list := slices.Concat(s.byKey[""], s.byKey["#"+e.attributes["id"]])
	for _, class := range slices.Compact(slices.Sorted(strings.FieldsSeq(e.attributes["class"]))) {
		list = append(list, s.byKey["."+class]...)
	}
	slices.Sort(list)
	return list
}

// declaredFor returns the properties that an element does not inherit. Its style attribute overrules the sheet, which overrules its other attributes.
func (f *svg) declaredFor(e *element) properties {
	if e.declared != nil {
		return e.declared
	}
	e.declared = properties{}
	for name, value := range e.attributes {
		if isPresentation(name) && value != "" {
			e.declared[name] = value
		}
	}
	var all []declarations
	for _, i := range f.sheet.candidates(e) {
		if r := f.sheet.rules[i]; f.spend(100+r.cost) && r.Match(e.node) && f.spend(100*(len(r.declarations[0])+len(r.declarations[1]))) {
			all = append(all, r.declarations)
		}
	}
	all = append(all, declarationsIn(e.attributes["style"]))
	for rank := range 2 {
		for _, declared := range all {
			maps.Copy(e.declared, declared[rank])
		}
	}
	return e.declared
}
