package intake

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/formats"
	"github.com/cutplan/cutplan/internal/base/folder"
)

// unzip puts the files of each zip in its place, and makes the folder of the drawings.
// What a person has corrected in a zip goes for its first list.
func (q *Request) unzip(ctx context.Context) (notes []string, err error) {
	var files []File
	var drawings []folder.File
	var unzipper folder.Unzipper
	onDisk := q.Reader.Open == nil && !slices.ContainsFunc(q.Files, func(f File) bool { return f.Data != nil || folder.IsZip(f.Name, nil) })
	for i, f := range q.Files {
		if f.given, f.upload = f.Name, i; !folder.IsZip(f.Name, f.Data) {
			files, drawings = append(files, f), append(drawings, folder.File{Name: f.Name, Data: f.Data})
			continue
		}
		if f.Data, err = (folder.File{Name: f.Name, Data: f.Data}).Read(); err != nil {
			return nil, err
		}
		members, others, err := unzipper.Unzip(ctx, f.Name, f.Data)
		if err != nil {
			return nil, err
		}
		for k, m := range members {
			if f.Name, f.Data = m.Name, m.Data; k > 0 || f.isDrawing() {
				f.Edits = nil
			}
			files = append(files, f)
		}
		if drawings = append(drawings, members...); len(others) > 0 {
			notes = append(notes, fmt.Sprintf("%s: left out what is no list and no drawing: %.200s", f.given, strings.Join(others, ", ")))
		}
	}
	q.Files, q.folder = files, folder.New(onDisk, drawings...)
	return notes, nil
}

// leaveDrawingsToLists empties the drawings, if a list names drawings: its rows then say which are cut, and how often.
func (q Request) leaveDrawingsToLists(sources []*source) {
	for _, s := range sources {
		if s.isDrawing() && q.folder.IsUsed() {
			s.Contents, s.err = formats.Contents{}, nil
		}
	}
}

// byUpload joins the previews of the files that came in one zip. Only the first list's tables are shown.
func (r *Reading) byUpload(files []FilePreview) (uploads []FilePreview) {
	for i, s := range r.sources {
		file := files[i]
		if s.given != s.Name && s.isDrawing() {
			file.Tables, file.DrawingNames = nil, slices.Repeat([]string{path.Base(s.Name)}, len(file.Drawings))
		}
		if file.Name = s.given; s.upload == len(uploads) {
			uploads = append(uploads, file)
			continue
		}
		whole := &uploads[s.upload]
		whole.Problem = strings.TrimSpace(whole.Problem + "\n" + file.Problem)
		whole.Notes, whole.Drawings = slices.Concat(whole.Notes, file.Notes), slices.Concat(whole.Drawings, file.Drawings)
		whole.DrawingNames = append(whole.DrawingNames, file.DrawingNames...)
		whole.Pieces, whole.Stock = whole.Pieces+file.Pieces, whole.Stock+file.Stock
	}
	return uploads
}
