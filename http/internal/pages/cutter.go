package pages

import (
	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/drawing"
	"github.com/cutplan/cutplan/internal/view/toolpath"
)

var cutterFields = []field{
	choice("cutter.dialect", "Controller", option{"", "None chosen"}, option{"grbl", "GRBL"}, option{"linuxcnc", "LinuxCNC"}),
	length("cutter.kerf", "Width of the cut (kerf)").help("The tool keeps half of it away from each piece.").unless("0"),
	measured("feed", "cutter.feed", "Feed for cutting").help("Left empty, it is a metre a minute."),
	number("cutter.power", "Power for cutting").help("The S word of the program.").unless("1000"),
	measured("feed", "cutter.mark_feed", "Feed for marks").help("Left empty, it is that for cutting."),
	number("cutter.mark_power", "Power for marks").help("Left empty, it is a fifth of that for cutting. With 0, marks are left out."),
	length("cutter.lead", "Lead-in").help("The cut from where the waste is pierced to the piece. A plasma torch wants 4 to 5 mm.").unless("0"),
	measured("time", "cutter.pierce_time", "Time to pierce").unless("0"),
	number("cutter.passes", "Passes").unless("1"),
	number("cutter.tabs", "Tabs on each piece").help("Bridges that hold it in the sheet.").unless("0"),
	length("cutter.tab_width", "Width of a tab").help("Left empty, it is 1 mm."),
}

// usesGCode reports whether a line is set up for G-code, so that the pages show the tool's path and the terminal offers the file.
func usesGCode(line domain.Line) bool {
	return line.Cutter != (domain.Cutter{}) || line.MachineFormat == "gcode"
}

// pathView is the tool's path over a layout, or why there is none.
type pathView struct {
	Cut, Travel string
	Starts      int
	Refusal     string
}

// drawPath adds the tool's path to a drawing.
func drawPath(d *drawing.Drawing, job domain.Job, cutter domain.Cutter) *pathView {
	router := toolpath.New(job, cutter)
	path, err := router.Path(d.Layout)
	if err != nil {
		return &pathView{Refusal: err.Error()}
	}
	cut, travel := 0.0, toolpath.Travel(path)
	for i, s := range path {
		d.Strokes, cut = append(d.Strokes, router.Points(s.Track)), cut+s.Len()
		d.Travel = append(d.Travel, router.Points(travel[i:i+1]))
	}
	return &pathView{Cut: d.Run(router.InUnit(cut)), Travel: d.Run(router.InUnit(travel.Len())), Starts: len(path)}
}

// cutterFault says why the line's gap is too small for its cutter, or nothing. The floor must know before it starts a sheet.
func cutterFault(line domain.Line) string {
	if line.Cutter == (domain.Cutter{}) {
		return ""
	}
	anyTwo := domain.Job{Process: line.Process, Unit: line.Unit, Rules: line.Rules, Items: []domain.Item{{Quantity: 2}}}
	if err := toolpath.New(anyTwo, line.Cutter).CheckGap(); err != nil {
		return err.Error()
	}
	return ""
}
