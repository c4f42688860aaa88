package formats

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/machine"
	"github.com/cutplan/cutplan/formats/internal/paper"
	"github.com/cutplan/cutplan/internal/base/spreadsheet"
	"github.com/cutplan/cutplan/internal/base/words"
	"github.com/cutplan/cutplan/internal/view/drawing"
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

	// ForMachine says that a machine cuts from a file in this format.
	ForMachine bool

	// onPaper is set for the formats that people read. Write calls it with the options.
	onPaper func(paper.Options, io.Writer, domain.Job, domain.Plan) error
	options paper.Options
	cutter  domain.Cutter
}

// formats lists the longer endings first, so that _cuts.csv is matched before .csv.
var formats = []Format{
	{Name: "solution", Ending: "_solution.csv", ContentType: spreadsheet.ContentType, Write: machine.WriteSolution},
	{Name: "cuts", Ending: "_cuts.csv", ContentType: spreadsheet.ContentType, Write: machine.WriteCuts},
	{Name: "labels", Ending: "_labels.pdf", ContentType: "application/pdf", onPaper: paper.Options.WriteLabels},
	{Name: "picking", Ending: "_picking.pdf", ContentType: "application/pdf", onPaper: paper.Options.WritePicking},
	{Name: "zpl", Ending: ".zpl", ContentType: "text/plain; charset=utf-8", onPaper: paper.Options.WriteZPL},
	{Name: "json", Ending: ".json", ContentType: "application/json", Write: writeJSON},
	{Name: "svg", Ending: ".svg", ContentType: "image/svg+xml", onPaper: writeSVG},
	{Name: "pdf", Ending: ".pdf", ContentType: "application/pdf", onPaper: paper.Options.WritePDF},
	{Name: "dxf", Ending: ".dxf", ContentType: "image/vnd.dxf", Write: machine.WriteDXF, ForMachine: true},
	{Name: "ptx", Ending: ".ptx", ContentType: "text/plain; charset=iso-8859-1", Write: machine.WritePTX, ForMachine: true},
	{Name: "otd", Ending: ".otd", ContentType: "text/plain; charset=iso-8859-1", Write: machine.WriteOTD, ForMachine: true},
	{Name: gcode, Ending: ".nc", ContentType: "text/plain; charset=us-ascii", ForMachine: true},
	{Name: "csv", Ending: ".csv", ContentType: spreadsheet.ContentType, Write: machine.WritePieces},
}

// ForFile returns the format that a file's name asks for.
func ForFile(name string) (Format, error) {
	var endings []string
	for _, f := range formats {
		if strings.HasSuffix("_"+strings.ToLower(filepath.Base(name)), f.Ending) { // so that labels.pdf counts too
			return f.ready(), nil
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
			return f.ready(), nil
		}
		names = append(names, f.Name)
	}
	return Format{}, domain.Errorf(domain.Invalid, "format: %.40q is not one of %s", name, strings.Join(names, ", "))
}

// OnLabelSheet returns the format with its labels, if it has any, laid out for a sheet such as "l7163", or for a roll such as "100x50".
func (f Format) OnLabelSheet(name string) (Format, error) {
	if name == "" {
		return f, nil
	}
	sheet, err := paper.ParseLabelSheet(strings.ToLower(name))
	if err != nil {
		return f, domain.Errorf(domain.Invalid, "labels: %v", err)
	}
	f.options.LabelSheet = sheet
	return f.ready(), nil
}

// Labels holds the options for printing labels. The zero value prints the standard labels.
type Labels struct {
	// Lines, if set, replace the standard lines of a piece's label.
	Lines domain.LabelLines
	// Customers holds the customer of each order, for {customer} in Lines.
	Customers map[domain.OrderID]string
	// DPI is the resolution of a Zebra printer: 203 (the default), 300 or 600.
	DPI int
	// Units are stock units to print labels for, ahead of the plan's labels.
	Units []domain.Stock
}

// WithLabels returns the format with its labels, if it has any, printed with these options.
func (f Format) WithLabels(l Labels) (Format, error) {
	var faults domain.Faults
	if l.Lines.Check(&faults, "label"); !slices.Contains([]int{0, 203, 300, 600}, l.DPI) {
		faults.Addf("dpi", "%.40q is not one of %s", strconv.Itoa(l.DPI), "203, 300, 600")
	}
	f.options.Lines, f.options.Customers, f.options.DPI, f.options.Units = l.Lines, l.Customers, l.DPI, l.Units
	return f.ready(), faults.Err()
}

// OnlyLabelsOf returns the format with its labels, if it has any, printed for just these pieces.
func (f Format) OnlyLabelsOf(pieces []domain.PieceID) Format {
	f.options.Only = map[domain.PieceID]bool{}
	for _, id := range pieces {
		f.options.Only[id] = true
	}
	return f.ready()
}

// InLanguage returns the format with its words, if people read it, in "en", "de", "fr", "es", "it" or "pl".
func (f Format) InLanguage(code string) (_ Format, err error) {
	if f.options.Language, err = words.Parse(code); err != nil {
		return f, domain.Errorf(domain.Invalid, "lang: %v", err)
	}
	return f.ready(), nil
}

// Font prints the letters that the font of the PDFs lacks. The zero value prints none.
type Font struct{ font *paper.Font }

// ReadFont reads a TrueType font from disk.
func ReadFont(path string) (f Font, err error) {
	data, err := Reader{}.open(path)
	if err != nil {
		return f, err
	}
	if f.font, err = paper.ParseFont(data); err != nil {
		return f, domain.Errorf(domain.Unreadable, "%s: %v", path, err)
	}
	return f, nil
}

// Lacks names the scripts in a job's texts that a PDF with this font would print as question marks.
func (f Font) Lacks(job domain.Job) []string { return paper.Options{Font: f.font}.Unprintable(job) }

// WithFont returns the format with a font for the letters that its own lacks, if it is a PDF.
func (f Format) WithFont(font Font) Format {
	f.options.Font = font.font
	return f.ready()
}

// File is a file that a plan is written as.
type File struct {
	Name string
	Data []byte
}

// Files returns a plan as one file with the given name, or as G-code in a file for each layout that is not yet cut. If the plan has
// several layouts, each G-code file has its layout's number added, as in nest-2.nc. Files stops once the context ends, and returns its error.
func (f Format) Files(ctx context.Context, name string, job domain.Job, plan domain.Plan) ([]File, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if f.Name == gcode {
		return f.programs(ctx, name, job, plan)
	}
	var data bytes.Buffer
	f.options.Cancel = ctx.Err
	if err := f.ready().Write(cancelWriter{&data, ctx.Err}, job, plan); err != nil {
		return nil, err
	}
	return []File{{name, data.Bytes()}}, nil
}

// cancelWriter fails once cancel does, which stops the formats that write as they go.
type cancelWriter struct {
	w      io.Writer
	cancel func() error
}

func (c cancelWriter) Write(data []byte) (int, error) {
	if err := c.cancel(); err != nil {
		return 0, err
	}
	return c.w.Write(data)
}

// ready sets Write according to the format's options.
func (f Format) ready() Format {
	if write, o := f.onPaper, f.options; write != nil {
		f.Write = func(w io.Writer, job domain.Job, plan domain.Plan) error { return write(o, w, job, plan) }
	} else if f.Name == gcode {
		f.Write = f.writeProgram
	}
	return f
}

// writeSVG writes a nest for a machine to cut from, and any other plan for people to read.
func writeSVG(o paper.Options, w io.Writer, job domain.Job, plan domain.Plan) error {
	if drawing.FollowsCurves(job.Process) {
		return machine.WriteSVG(w, job, plan, o.Heading(job, plan))
	}
	return o.WriteSVG(w, job, plan)
}

func writeJSON(w io.Writer, _ domain.Job, plan domain.Plan) error {
	return json.NewEncoder(w).Encode(plan)
}
