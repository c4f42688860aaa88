package http

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"mime"
	"mime/multipart"

	"github.com/labstack/echo/v4"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/http/internal/request"
	"github.com/cutplan/cutplan/internal/service/intake"
	"github.com/cutplan/cutplan/internal/view/strictjson"
)

// readUploads gives an intake the files of a form, or else the body as one file.
func readUploads(c echo.Context, in *intake.Request) error {
	data, err := bodyUpTo(c, maxUploadBytes)
	if err != nil {
		return err
	}
	kind, params, _ := mime.ParseMediaType(c.Request().Header.Get(echo.HeaderContentType))
	if kind != echo.MIMEMultipartForm {
		if c.QueryParam("name") == "" && c.QueryParam("order") == "" {
			return request.Invalid("name", "is required, unless the files come as multipart/form-data")
		}
		in.Files = []intake.File{{Name: cmp.Or(c.QueryParam("name"), "the upload"), Data: data}}
		return nil
	}
	var answers []byte
	for form := multipart.NewReader(bytes.NewReader(data), params["boundary"]); len(in.Files) <= intake.MaxFiles; {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) && len(in.Files) > 0 {
			return readAnswers(answers, in)
		}
		var file []byte
		if err == nil {
			file, err = io.ReadAll(part)
		}
		switch {
		case err != nil:
			return domain.Errorf(domain.Unreadable, "the form holds no file that can be read: %v", err)
		case part.FileName() != "":
			in.Files = append(in.Files, intake.File{Name: part.FileName(), Data: file})
		case part.FormName() == "answers" && answers == nil:
			answers = file
		default:
			return request.Invalid(part.FormName(), "is not a file; options go in the query")
		}
	}
	return nil // the intake refuses so many
}

// readAnswers takes in what a person has corrected in a preview.
func readAnswers(data []byte, in *intake.Request) error {
	if data == nil {
		return nil
	}
	var answers struct {
		Files      []intake.File `json:"files"`
		WantsItems bool          `json:"wants_items"`
	}
	if err := strictjson.Decode(data, &answers); err != nil {
		return err
	}
	if len(answers.Files) != len(in.Files) {
		return request.Invalid("answers.files", "must have one entry for each file")
	}
	for i, f := range answers.Files {
		in.Files[i].Edits, in.Files[i].Supply = f.Edits, f.Supply
	}
	in.WantsItems = answers.WantsItems
	return nil
}
