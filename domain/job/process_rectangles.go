package job

import "github.com/cutplan/cutplan/internal/base/fault"

// Answer says whether all the pieces go on one sheet.
type Answer string

// The answers. A no is given only with a proof, and unknown when time ran out.
const (
	AnswerYes     Answer = "yes"
	AnswerNo      Answer = "no"
	AnswerUnknown Answer = "unknown"
)

const maxFitPieces = 200

// AsksFit reports whether the job's plan has an [Answer].
func (j Job) AsksFit() bool {
	return j.Process == Rectangles && j.Rules.Objective == Fit && j.Line == ""
}

func validateRectanglesRules(f *fault.Faults, at string, r Rules) {
	fault.OneOf(f, at+"objective", r.Objective, "waste", Fill, Fit)
	validateEdges(f, at, r)
	notNegative(f, at+"gap", r.Gap)
}

// validateFit lets an unlimited entry stand for its first unit.
func (j Job) validateFit(f *fault.Faults) {
	if len(j.Stock) > 1 || len(j.Stock) == 1 && j.Stock[0].Quantity > 1 {
		f.Addf("stock", "the objective fit takes one sheet; give just one, or ask for fill")
	}
	if r := j.Rules; r.MaxOpenOrders+r.MaxOpenStacks+r.MaxOpenPieces > 0 || r.MaxOpenArea.Set {
		f.Addf("rules.objective", "fit asks about one sheet, and takes no limit on open work; ask for fill")
	}
	if n := j.Size(); n > maxFitPieces {
		f.Addf("items", "the objective fit takes at most %d pieces, not %d; ask for fill", maxFitPieces, n)
	}
}
