package intake

import (
	"fmt"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/view/grid"
	"github.com/cutplan/cutplan/internal/view/notation"
	"github.com/cutplan/cutplan/planner"
)

// maxPictures is how many drawings a brief preview can show. It gives the others without their lines.
const maxPictures = 24

// Preview is all that a person needs to check files before they are recorded.
type Preview struct {
	// A brief preview leaves out these tables and drawings, and the items and stock.
	formats.Preview
	Items []domain.Item  `json:"items"`
	Stock []domain.Stock `json:"stock"`
	Files []FilePreview  `json:"files"`
	// Problem says why they could not be recorded as they are.
	Problem  string          `json:"problem,omitzero"`
	Receipt  *domain.Receipt `json:"receipt,omitzero"`
	Summary  []string        `json:"summary"`
	Notes    []string        `json:"notes"`
	Warnings []Warning       `json:"warnings"`
	// Lacking holds the materials of which the line has no stock. Unstocked holds those of them that the files bring no stock of either.
	Lacking   []string   `json:"lacking"`
	Unstocked []Material `json:"unstocked"`
}

// Material has its name on a line, and words for it.
type Material struct {
	Name  string `json:"name"`
	Words string `json:"words"`
}

// FilePreview is one file of a [Preview]. Only in a brief one does it hold its tables and its drawing.
type FilePreview struct {
	Name    string   `json:"name"`
	Problem string   `json:"problem,omitzero"`
	Notes   []string `json:"notes"`
	Pieces  int      `json:"pieces"`
	Stock   int      `json:"stock"`
	formats.Preview
	// DrawingNames, for a zip, holds the name of each of its drawings.
	DrawingNames []string `json:"drawing_names,omitempty"`
}

// Warning is something about an item that is valid, but probably not what was meant.
type Warning struct {
	Item    domain.PieceID `json:"item"`
	Kind    string         `json:"kind"`
	Message string         `json:"message"`
}

// Preview tries the files on a line.
func (r *Reading) Preview(state *domain.State, today domain.Date, isBrief bool) Preview {
	stock := r.stockFor(state)
	p := Preview{Notes: r.Notes}
	for _, kind := range r.unstocked(state) {
		p.Unstocked = append(p.Unstocked, Material{kind.Material, notation.For(r.Job, "").Material(kind.Material, kind.Thickness)})
	}
	if _, receipt, err := r.decide(state, stock); err != nil {
		p.Problem = err.Error()
	} else {
		p.Receipt, p.Summary = &receipt, receipt.Lines()
	}
	if quote, err := state.Quote(r.Job.Items, stock, today); err == nil {
		p.Warnings, p.Lacking = warningsOf(quote), materialsOf(lacking(quote.Items, state.Kinds()))
	}
	pictures := 0
	for _, s := range r.sources {
		file := s.preview()
		if pictures += len(s.Drawings); !isBrief {
			p.Tables = append(p.Tables, slices.DeleteFunc(s.Tables, func(v grid.View) bool { return v.Fixed })...)
			p.Drawings, file.Preview = append(p.Drawings, s.Drawings...), formats.Preview{}
		} else if pictures > maxPictures && len(s.Drawings) > 0 {
			for i := range s.Drawings[0] {
				s.Drawings[0][i].Lines = s.Drawings[0][i].Lines[:0]
			}
		}
		p.Files = append(p.Files, file)
	}
	if p.Files = r.byUpload(p.Files); !isBrief {
		p.Items, p.Stock = r.Job.Items, stock
	}
	return p
}

func (s *source) preview() FilePreview {
	file := FilePreview{Name: s.Name, Notes: slices.Clone(s.Notes), Stock: len(s.Job.Stock), Preview: s.Preview}
	if s.err != nil {
		file.Problem = s.err.Error()
	}
	for _, o := range s.Orders {
		for _, it := range o.Items {
			file.Pieces += max(int(it.Quantity), 1)
		}
	}
	return file
}

// Retell puts all of the preview's messages into other words.
func (p *Preview) Retell(tell func(string) string) {
	each := func(texts []string) {
		for i, text := range texts {
			texts[i] = tell(text)
		}
	}
	each(p.Summary)
	each(p.Notes)
	p.Problem = tell(p.Problem)
	for i, w := range p.Warnings {
		p.Warnings[i].Message = tell(w.Message)
	}
	tables := slices.Clip(p.Tables)
	for i, file := range p.Files {
		each(file.Notes)
		p.Files[i].Problem = tell(file.Problem)
		tables = append(tables, file.Tables...)
	}
	for _, table := range tables {
		for k, spot := range table.Faults {
			table.Faults[k].Message = tell(spot.Message)
		}
		for k, question := range table.Questions {
			table.Questions[k].Words = tell(question.Words)
		}
	}
}

func materialsOf(items []domain.Item) (materials []string) {
	seen := map[string]bool{}
	for _, it := range items {
		if !seen[it.Material] {
			materials, seen[it.Material] = append(materials, it.Material), true
		}
	}
	return materials
}

func warningsOf(job domain.Job) (warnings []Warning) {
	if len(job.Items) == 0 {
		return nil
	}
	for _, u := range planner.Misfits(job) {
		warnings = append(warnings, Warning{u.Piece, "too_large", "Too large: " + u.Detail})
	}
	absent, quantities := materialsOf(lacking(job.Items, job.Stock)), make([]domain.Count, len(job.Items))
	for i, it := range job.Items {
		quantities[i] = max(it.Quantity, 1)
	}
	slices.Sort(quantities)
	usual := quantities[(len(quantities)-1)/2]
	for _, it := range job.Items {
		if slices.Contains(absent, it.Material) && it.Material == "" {
			warnings = append(warnings, Warning{it.ID, "no_material", "No material is given, and there is no stock without one"})
		} else if slices.Contains(absent, it.Material) {
			warnings = append(warnings, Warning{it.ID, "no_material", fmt.Sprintf("There is no stock of %q", it.Material)})
		}
		if isUnusual(it, usual) {
			warnings = append(warnings, Warning{it.ID, "unusual_quantity", fmt.Sprintf("An unusual quantity: are %d meant?", it.Quantity)})
		}
	}
	return warnings
}

// isUnusual reports whether a quantity looks like a slip: a size in the wrong column, or a digit typed twice.
func isUnusual(it domain.Item, usual domain.Count) bool {
	const many, times = 50, 20
	asLength := domain.Length(it.Quantity) * domain.One
	return it.Quantity >= many && (it.Quantity >= times*usual || asLength == it.Width || asLength == it.Height)
}
