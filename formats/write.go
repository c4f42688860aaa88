package formats

import (
	"encoding/json"
	"io"
	"path/filepath"
	"strings"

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

	labels *labelRun // nil: all of them, on the usual sheet
}

// formats lists the longer endings first, so that the first match is the right one.
var formats = []Format{
	{Name: "solution", Ending: "_solution.csv", ContentType: "text/csv; charset=utf-8", Write: writeSolution},
	{Name: "cuts", Ending: "_cuts.csv", ContentType: "text/csv; charset=utf-8", Write: writeCuts},
	{Name: "labels", Ending: "_labels.pdf", ContentType: "application/pdf", Write: allLabels.write},
	{Name: "json", Ending: ".json", ContentType: "application/json", Write: writeJSON},
	{Name: "svg", Ending: ".svg", ContentType: "image/svg+xml", Write: writeSVG},
	{Name: "pdf", Ending: ".pdf", ContentType: "application/pdf", Write: writePDF},
	{Name: "dxf", Ending: ".dxf", ContentType: "image/vnd.dxf", Write: writeDXF},
	{Name: "csv", Ending: ".csv", ContentType: "text/csv; charset=utf-8", Write: writePieces},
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

func writeJSON(w io.Writer, _ domain.Job, plan domain.Plan) error {
	return json.NewEncoder(w).Encode(plan)
}
