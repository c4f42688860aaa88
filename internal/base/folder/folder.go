// Package folder finds the drawings that a list names: beside it, among the files that came with it, or in a zip.
// A name from a list is never used as a path, but only compared with the names of those files, so it can reach nothing else.
package folder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// File is a file that a list may name.
type File struct {
	Name string
	Data []byte
	// aliases are what its name would be in other code pages, if a zip left that open.
	aliases []string
	// root and within are the list's folder and the file's path in it, if the file was found beside a list.
	root, within string
}

// Folder holds the drawings of one reading. It is safe for concurrent use.
type Folder struct {
	mutex  sync.Mutex
	onDisk bool
	files  []*File
	byKey  map[string][]*File
	// listed holds the folders on disk that have been read, and named the files that a row has named.
	listed, named map[string]bool
	isUsed        bool
}

// New returns a folder of the drawings among some files. If onDisk is set, the drawings beside a list count too.
func New(onDisk bool, files ...File) *Folder {
	f := &Folder{onDisk: onDisk, byKey: map[string][]*File{}, listed: map[string]bool{}, named: map[string]bool{}}
	for _, file := range files {
		f.add(file)
	}
	return f
}

var (
	drawingEnding = regexp.MustCompile(`(?i)\.(dxf|svg)$`)
	anyEnding     = regexp.MustCompile(`\.\pL\w{1,6}$`)
)

// IsDrawing reports whether a name ends in .dxf or .svg.
func IsDrawing(name string) bool { return drawingEnding.MatchString(name) }

// pathParts returns the parts of a path as they are compared: in one case, and with each accented letter as one rune, which macOS writes as two.
func pathParts(name string) []string {
	return slices.DeleteFunc(strings.FieldsFunc(norm.NFC.String(cases.Fold().String(name)), func(r rune) bool { return r == '/' || r == '\\' }), func(step string) bool { return step == "." })
}

func keyOf(name string) string {
	parts := append([]string{""}, pathParts(name)...)
	return strings.TrimSpace(drawingEnding.ReplaceAllString(parts[len(parts)-1], ""))
}

func (f *Folder) add(file File) {
	isSame := func(other *File) bool {
		return filepath.Clean(other.Name) == filepath.Clean(file.Name) && slices.Equal(other.Data, file.Data)
	}
	if !IsDrawing(file.Name) || slices.ContainsFunc(f.byKey[keyOf(file.Name)], isSame) {
		return
	}
	f.files = append(f.files, &file)
	for _, name := range append(file.aliases, file.Name) {
		if key := keyOf(name); !slices.Contains(f.byKey[key], &file) {
			f.byKey[key] = append(f.byKey[key], &file)
		}
	}
}

// lookInto adds the drawings beside a list, and the drawings in each folder along a path below the list.
func (f *Folder) lookInto(list string, folders []string) {
	root, err := os.OpenRoot(filepath.Dir(list))
	if err != nil {
		return
	}
	defer root.Close()
	for at := "."; ; folders = folders[1:] {
		place := filepath.Join(root.Name(), at)
		if f.listed[place] && len(folders) == 0 {
			return
		}
		entries, _ := fs.ReadDir(root.FS(), at) // what cannot be listed holds no drawing
		for _, e := range entries {
			if !f.listed[place] && !e.IsDir() && !strings.HasPrefix(e.Name(), "._") {
				f.add(File{Name: filepath.Join(place, e.Name()), root: root.Name(), within: path.Join(at, e.Name())})
			}
		}
		f.listed[place] = true
		i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return len(folders) > 0 && slices.Equal(pathParts(e.Name()), folders[:1]) })
		if i < 0 {
			return
		}
		at = path.Join(at, entries[i].Name())
	}
}

// matches returns the files that a name in a list could mean equally well.
func (f *Folder) matches(list, name string) (best []*File) {
	wanted := pathParts(name)
	if len(wanted) == 0 || slices.Contains(wanted, "..") {
		return nil
	}
	if f.onDisk {
		f.lookInto(list, wanted[:len(wanted)-1])
	}
	files := f.byKey[keyOf(name)]
	if len(files) == 0 { // such as bracket.dwg
		files = f.byKey[keyOf(anyEnding.ReplaceAllString(name, ""))]
	}
	var most []int
	for _, file := range files {
		rank := rankOf(list, name, file.Name)
		switch order := slices.Compare(rank, most); {
		case file.root != "" && rank[0] == 0 && strings.Contains(file.within, "/"): // this name does not lead into that folder, which was read for another row
		case order > 0:
			best, most = []*File{file}, rank
		case order == 0:
			best = append(best, file)
		}
	}
	return best
}

// rankOf says how well a file suits a name in a list, and higher is better. The folders in the name
// decide first, then how near the file is to the list, then the ending, and then the case.
func rankOf(list, name, file string) []int {
	shared := func(a, b []string) (n int) {
		for n < min(len(a), len(b)) && a[n] == b[n] {
			n++
		}
		return n
	}
	folders := func(name string) []string { parts := pathParts(name); return parts[:max(len(parts)-1, 0)] }
	backward := func(name string) []string { parts := folders(name); slices.Reverse(parts); return parts }
	hasSameCase := strings.Contains(name, strings.TrimSuffix(filepath.Base(file), path.Ext(file)))
	return []int{
		shared(backward(name), backward(file)), shared(folders(list), folders(file)), -len(pathParts(file)),
		shared(pathParts(path.Ext(name)), pathParts(path.Ext(file))), count(hasSameCase),
	}
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

// Has reports whether a name in a list matches a drawing.
func (f *Folder) Has(list, name string) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return len(f.matches(list, name)) > 0
}

// Find returns the drawing that a list names, whatever the case and the ending.
func (f *Folder) Find(list, name string) (File, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	files := f.matches(list, name)
	for _, file := range files {
		f.named[file.Name] = true
	}
	switch f.isUsed = true; {
	case slices.Contains(pathParts(name), ".."):
		return File{}, fault.Errorf(fault.Invalid, "%.80q leads out of the list's folder; put the drawing beside the list", name)
	case len(files) == 0:
		return File{}, fault.Errorf(fault.Invalid, "the drawing %.80q is missing; put its DXF or SVG file beside the list, or send them together", name)
	case len(files) > 1:
		return File{}, fault.Errorf(fault.Invalid, "%.80q could be %s or %s; give its folder and its ending", name, files[0].Name, files[1].Name)
	}
	return *files[0], nil
}

// Read returns the file's data, or else reads it from disk. For a file that was found beside a list, it follows no link out of the list's folder.
func (file File) Read() ([]byte, error) {
	if file.Data != nil {
		return file.Data, nil
	}
	open, name := os.Open, file.Name
	if file.root != "" {
		root, err := os.OpenRoot(file.root)
		if err != nil {
			return nil, err
		}
		defer root.Close()
		if info, err := root.Stat(file.within); err != nil || !info.Mode().IsRegular() {
			return nil, fault.Errorf(fault.Invalid, "%s is not a plain file within the list's folder", file.Name)
		}
		open, name = root.Open, file.within
	}
	f, err := open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w", file.Name, fs.ErrNotExist)
	} else if err != nil {
		return nil, err
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.Size() > maxFileSize {
		return nil, tooLarge(file.Name)
	}
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1)) // a pipe has no size
	if len(data) > maxFileSize {
		return nil, tooLarge(file.Name)
	}
	return data, err
}

// maxFileSize is well above the largest job that domain accepts.
const maxFileSize = 64 << 20

func tooLarge(name string) error {
	return fault.Errorf(fault.TooLarge, "%s is larger than the limit of %d MB", name, maxFileSize>>20)
}

// IsUsed reports whether a list has named a drawing, even a missing drawing.
func (f *Folder) IsUsed() bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.isUsed
}

// Warnings lists the drawings that no row names, except for others, which have another use. It is empty unless the folder [Folder.IsUsed].
func (f *Folder) Warnings(others ...string) []string {
	const most = 20
	f.mutex.Lock()
	defer f.mutex.Unlock()
	var names []string
	for _, file := range f.files {
		if f.isUsed && !f.named[file.Name] && !slices.ContainsFunc(others, func(other string) bool { return filepath.Clean(other) == file.Name }) {
			names = append(names, file.Name)
		}
	}
	if len(names) > most {
		names = append(names[:most], "…")
	}
	if len(names) == 0 {
		return nil
	}
	return []string{"warning: no row names these drawings, so they are not cut: " + strings.Join(names, ", ")}
}
