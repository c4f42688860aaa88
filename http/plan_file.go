package http

import (
	"archive/zip"
	"bytes"
	"fmt"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats"
)

// fileOf returns a plan, or one machine's part of it, as one file. That is a zip if the format makes several.
func fileOf(c echo.Context, format formats.Format, job domain.Job, plan domain.Plan) (_ formats.File, contentType string, _ error) {
	owner := string(job.Line)
	if machine := c.QueryParam("machine"); machine != "" {
		owner += "-" + machine
	}
	name := fmt.Sprintf("%s-v%d", url.PathEscape(owner), plan.Version)
	files, err := format.Files(c.Request().Context(), name+format.Ending, job, plan)
	if err != nil {
		return formats.File{}, "", err
	} else if len(files) == 1 {
		return files[0], format.ContentType, nil
	}
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	day, _ := time.Parse(time.DateOnly, string(job.Today)) // not the clock, so that the ETag holds
	for _, file := range files {
		// Writing to memory cannot fail.
		w, _ := archive.CreateHeader(&zip.FileHeader{Name: file.Name, Method: zip.Deflate, Modified: day})
		_, _ = w.Write(file.Data)
	}
	err = archive.Close()
	return formats.File{Name: name + ".zip", Data: data.Bytes()}, "application/zip", err
}
