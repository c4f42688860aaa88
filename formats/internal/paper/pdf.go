package paper

import (
	"io"

	"codeberg.org/go-pdf/fpdf"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/notation"
)

// The measures of a page, in millimetres: A4.
const (
	pageShort, pageLong = 210.0, 297.0
	margin              = 10.0
	bodyTop, footHeight = 23.0, 11.0
	gutter              = 3.0
	rowHeight           = 4.4
)

// report is the papers for the machine: a summary, and then each pattern.
type report struct {
	document
	job    domain.Job
	words  drawing.Words
	n      notation.Notation
	footer string
}

func (o Options) newReport(title string, job domain.Job, plan domain.Plan) report {
	return report{o.newDocument(title, pageShort, pageLong), job, drawing.WordsOf(job, o.Language), notation.For(job, o.Language), o.headline(job, plan)}
}

// WritePDF writes a summary, and a page for each pattern. Bars share their pages.
func (o Options) WritePDF(w io.Writer, job domain.Job, plan domain.Plan) error {
	r := o.newReport(drawing.WordsOf(job, o.Language).Plan, job, plan)
	patterns := drawing.Patterns(job, drawing.Groups(job, plan.Layouts), o.Language)
	r.summary(plan, patterns)
	if job.Rules.Bars {
		r.bars(patterns)
		return r.Output(w)
	}
	for _, p := range patterns {
		if r.cancelled() {
			break
		}
		r.pattern(p)
	}
	return r.Output(w)
}

// bodyOf returns the part of a page between its title and its foot.
func bodyOf(wide bool) frame {
	if wide {
		return frame{margin, pageLong - margin, bodyTop, pageShort - footHeight}
	}
	return frame{margin, pageShort - margin, bodyTop, pageLong - footHeight}
}

// page begins a page, and returns its body.
func (r report) page(wide bool, title, subtitle string) frame {
	orientation, body := "P", bodyOf(wide)
	if wide {
		orientation = "L"
	}
	r.AddPageFormat(orientation, fpdf.SizeType{Wd: pageShort, Ht: pageLong})
	width, foot := body.right-body.left, body.bottom+footHeight/2
	r.write(margin, 14, style{size: 15, bold: true, width: width}, title)
	r.write(margin, 19.5, style{size: 9, width: width}, subtitle)
	r.write(margin, foot, style{size: 7, width: width - 20}, r.footer)
	r.write(body.right, foot, style{size: 7, align: 1}, r.Say("Page %d", r.PageNo()))
	return body
}
