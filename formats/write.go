package formats

import (
	"cmp"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats/internal/machine"
	"github.com/cutplan/cutplan/formats/internal/paper"
	"github.com/cutplan/cutplan/internal/drawing"

	"github.com/cutplan/cutplan/domain"
)

// Format is one way to write a plan.
type Format struct {
	// Name is the value of the API's format parameter.
	Name string
	// Ending is how the name of a file in this format ends.
	Ending      string
	ContentType string
	// Write writes the plan, which must answer the job.
	Write func(io.Writer, domain.Job, domain.Plan) error

	labels *paper.Labels // nil: all of them, on the usual sheet
}

// formats lists the longer endings first, so that the first match is the right one.
var formats = []Format{
	{Name: "solution", Ending: "_solution.csv", ContentType: "text/csv; charset=utf-8", Write: machine.WriteSolution},
	{Name: "cuts", Ending: "_cuts.csv", ContentType: "text/csv; charset=utf-8", Write: machine.WriteCuts},
	{Name: "labels", Ending: "_labels.pdf", ContentType: "application/pdf", Write: paper.Labels{}.Write},
	{Name: "json", Ending: ".json", ContentType: "application/json", Write: writeJSON},
	{Name: "svg", Ending: ".svg", ContentType: "image/svg+xml", Write: writeSVG},
	{Name: "pdf", Ending: ".pdf", ContentType: "application/pdf", Write: paper.WritePDF},
	{Name: "dxf", Ending: ".dxf", ContentType: "image/vnd.dxf", Write: machine.WriteDXF},
	{Name: "ptx", Ending: ".ptx", ContentType: "text/plain; charset=iso-8859-1", Write: machine.WritePTX},
	{Name: "otd", Ending: ".otd", ContentType: "text/plain; charset=iso-8859-1", Write: machine.WriteOTD},
	{Name: "csv", Ending: ".csv", ContentType: "text/csv; charset=utf-8", Write: machine.WritePieces},
}

// ForFile returns the format that a file's name asks for.
func ForFile(name string) (Format, error) {
	var endings []string
	for _, f := range formats {
		if strings.HasSuffix("_"+strings.ToLower(filepath.Base(name)), f.Ending) { // so that labels.pdf counts too
			return f, nil
		}
		endings = append(endings, f.Ending)
	}
	return Format{}, domain.Errorf(domain.Invalid, "%s: the name must end in one of %s", name, strings.Join(endings, ", "))
}

// Named returns the format with the given name.
func Named(name string) (Format, error) {
	var names []string
	for _, f := range formats {
		if f.Name == name {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Format{}, domain.Errorf(domain.Invalid, "format: %.40q is not one of %s", name, strings.Join(names, ", "))
}

// OnLabelSheet returns the format with its labels, if it has any, laid out for another sheet than "l7160".
func (f Format) OnLabelSheet(name string) (Format, error) {
	if name == "" {
		return f, nil
	}
	if sheets := paper.LabelSheets(); !slices.Contains(sheets, strings.ToLower(name)) {
		return f, domain.Errorf(domain.Invalid, "labels: %.40q is not one of %s", name, strings.Join(sheets, ", "))
	}
	return f.printing(cmp.Or(f.labels, &paper.Labels{}).On(strings.ToLower(name))), nil
}

// OnlyLabelsOf returns the format with its labels, if it has any, printed for just these pieces.
func (f Format) OnlyLabelsOf(pieces []domain.PieceID) Format {
	return f.printing(cmp.Or(f.labels, &paper.Labels{}).Of(pieces))
}

func (f Format) printing(labels *paper.Labels) Format {
	if f.Name == "labels" {
		f.labels, f.Write = labels, labels.Write
	}
	return f
}

// writeSVG writes a nest for a machine to cut from, and any other plan for people to read.
func writeSVG(w io.Writer, job domain.Job, plan domain.Plan) error {
	if drawing.FollowsCurves(job.Process) {
		return machine.WriteSVG(w, job, plan, paper.Heading(job, plan))
	}
	return paper.WriteSVG(w, job, plan)
}

func writeJSON(w io.Writer, _ domain.Job, plan domain.Plan) error {
	return json.NewEncoder(w).Encode(plan)
}
