package formats

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/machine"
)

const gcode = "gcode"

// WithCutter returns the format for some cutter, if it is G-code.
func (f Format) WithCutter(c domain.Cutter) Format {
	if f.cutter = c; f.Name == gcode {
		f.Write = f.writeProgram
	}
	return f
}

// File is one of those that a plan is written as.
type File struct {
	Name string
	Data []byte
}

// Files returns a plan as one file with some name. G-code has a file for each layout that is not yet cut, and if the plan
// has several layouts, each name gains the number of its own, as in nest-2.nc.
func (f Format) Files(ctx context.Context, name string, job domain.Job, plan domain.Plan) (files []File, err error) {
	if f.Name != gcode {
		var file bytes.Buffer
		err = f.WriteContext(ctx, &file, job, plan)
		return []File{{name, file.Bytes()}}, err
	}
	programmer, err := machine.NewProgrammer(job, f.cutter)
	for i := 0; i < len(plan.Layouts) && err == nil; i++ {
		file, ending := File{Name: name}, filepath.Ext(name)
		if len(plan.Layouts) > 1 {
			file.Name = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(name, ending), i+1, ending)
		}
		if err = ctx.Err(); err == nil && plan.Layouts[i].State != domain.StatusCut {
			file.Data, err = programmer.Program(plan.Layouts[i])
			files = append(files, file)
		}
	}
	if err != nil {
		return nil, err
	} else if files == nil {
		return nil, domain.Errorf(domain.Conflict, "no layout is left to cut")
	}
	return files, nil
}

// writeProgram writes a plan of one layout. Given none, it only checks the job, so that a refusal can come before planning.
func (f Format) writeProgram(w io.Writer, job domain.Job, plan domain.Plan) error {
	programmer, err := machine.NewProgrammer(job, f.cutter)
	switch {
	case err != nil:
		return err
	case len(plan.Layouts) == 0:
		return programmer.CheckGap()
	case len(plan.Layouts) > 1:
		return domain.Errorf(domain.Invalid, "a program holds one layout, and this plan has %d; use Files", len(plan.Layouts))
	}
	program, err := programmer.Program(plan.Layouts[0])
	if err == nil {
		_, err = w.Write(program)
	}
	return err
}
