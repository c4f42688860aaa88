package formats

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/machine"
)

const gcode = "gcode"

// WithCutter returns the format with its G-code, if it has any, written for a cutter.
func (f Format) WithCutter(c domain.Cutter) Format {
	f.cutter = c
	return f.ready()
}

// programs returns a G-code file for each layout that is not yet cut.
func (f Format) programs(ctx context.Context, name string, job domain.Job, plan domain.Plan) (files []File, err error) {
	programmer, err := machine.NewProgrammer(job, f.cutter)
	if err != nil {
		return nil, err
	}
	for i, l := range plan.Layouts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if l.State == domain.StatusCut {
			continue
		}
		file, ending := File{Name: name}, filepath.Ext(name)
		if len(plan.Layouts) > 1 {
			file.Name = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(name, ending), i+1, ending)
		}
		if file.Data, err = programmer.Program(l); err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	if files == nil {
		return nil, domain.Errorf(domain.Conflict, "no layout is left to cut")
	}
	return files, nil
}

// writeProgram writes a plan of one layout. Given no layout, it only checks the job, so that a refusal can come before planning.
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
