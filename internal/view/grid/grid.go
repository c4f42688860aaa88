// Package grid holds a table as a person checks it, and what that person corrects in it. The file itself is never
// changed: it is read again with the corrections, so that whatever else it holds still counts.
package grid

import (
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/base/folder"
)

// View is a table as it was read.
type View struct {
	// Sheet is the table's name in a workbook. Unused says that the table is no part of what was read.
	Sheet  string `json:"sheet,omitzero"`
	Unused bool   `json:"unused,omitzero"`
	Kind   string `json:"kind"`
	// Header is empty if no row looked like one. Fields holds what each of its columns was taken for, or "".
	Header []string `json:"header"`
	Fields []string `json:"fields"`
	// Guessed says that no header is known, so that the fields count only once they are confirmed.
	Guessed bool `json:"guessed,omitzero"`
	// Fixed says that the rows are the parts of a drawing or a job file, to which nothing can be added.
	Fixed  bool   `json:"fixed,omitzero"`
	Rows   []Row  `json:"rows"`
	Faults []Spot `json:"faults"`
	// Questions are the doubts that a person is to settle.
	Questions []Question `json:"questions,omitempty"`
}

// Question is a doubt about how a table was read. Its last choice confirms that reading.
type Question struct {
	Words   string   `json:"words"`
	Choices []Choice `json:"choices"`
}

// Choice is an answer to a [Question], as what to add to the table's [Edit].
type Choice struct {
	// Means is a field, "keep", "delete" or a unit.
	Means    string         `json:"means"`
	Fields   map[int]string `json:"fields,omitempty"`
	Kept     []int          `json:"kept,omitempty"`
	Deleted  []int          `json:"deleted,omitempty"`
	ListedIn string         `json:"listed_in,omitzero"`
}

// Row is a row of a [View].
type Row struct {
	Number int      `json:"number"`
	Cells  []string `json:"cells"`
	// Item is the id, in the job, of the item that was made of it.
	Item domain.PieceID `json:"item,omitzero"`
	// Left says that the row is left out.
	Left bool `json:"left,omitzero"`
}

// Spot is a fault in a cell or, if Column is -1, in a row.
type Spot struct {
	Row     int    `json:"row"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}

// Edit is what has been corrected in one table. Rows go by their numbers, and columns count from 0.
type Edit struct {
	Sheet string `json:"sheet"`
	// Use says whether a workbook's sheet is read. By default the first of each kind is.
	Use *bool  `json:"use"`
	As  string `json:"as"`
	// Fields holds the meanings of columns. An empty one leaves its column out.
	Fields map[int]string `json:"fields"`
	// Cells holds texts by row and column. A row that the table lacks is added.
	Cells   map[int]map[int]string `json:"cells"`
	Deleted []int                  `json:"deleted"`
	// Kept holds the rows that are entries, whatever they look like.
	Kept []int `json:"kept"`
	// ListedIn is the unit of its bare numbers.
	ListedIn string `json:"listed_in"`
}

// Advice is what is known about a file, apart from what it says.
type Advice struct {
	// Edits is not nil if a person sees every sheet of the file, and so can choose among them.
	Edits []Edit
	// Bands holds the allowances that edge bands already have, by their names.
	Bands map[string]domain.Length
	// Rows says, of rows by their numbers, whether they are kept or left out.
	Rows map[int]bool
	// Mappings holds earlier answers about columns, and Learn, if set, is told of new ones.
	Mappings *domain.Mappings
	Learn    func(domain.Mapping)
	// Folder, if set, holds the drawings that a list may name. The caller reports any drawings that no list names.
	Folder *folder.Folder
}

// Edit returns the corrections to a sheet. Outside a workbook, the sheet's name is empty.
func (a Advice) Edit(sheet string) (e Edit) {
	if i := slices.IndexFunc(a.Edits, func(e Edit) bool { return e.Sheet == sheet }); i >= 0 {
		e = a.Edits[i]
	}
	e.Kept, e.Deleted = slices.Clone(e.Kept), slices.Clone(e.Deleted)
	for number, isKept := range a.Rows {
		if isKept {
			e.Kept = append(e.Kept, number)
		} else {
			e.Deleted = append(e.Deleted, number)
		}
	}
	slices.Sort(e.Kept)
	return e
}
