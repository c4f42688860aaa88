package outbox

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/cutplan/cutplan/domain"
)

// folder is one line's folder in the outbox. A list in it names the files that cutplan wrote, so that no other file is ever touched.
type folder struct {
	root      *os.Root
	dir, list string
}

func newFolder(root *os.Root, line domain.LineID) folder {
	// Two lines share a folder if only their case differs and the disk ignores that, so each has a list of its own.
	dir := safeName(string(line))
	return folder{root, dir, filepath.Join(dir, fmt.Sprintf(".cutplan-%.4x", sha256.Sum256([]byte(line))))}
}

// safeName returns an id as a file name that every disk takes. Characters that could form a path are percent-encoded.
func safeName(id string) string {
	const longest = 100 // bytes
	var name strings.Builder
	for i, r := range id {
		if name.Len() > longest {
			return fmt.Sprintf("%s-%.4x", name.String(), sha256.Sum256([]byte(id)))
		}
		if isSafe(r, 0 < i && i < len(id)-1) {
			name.WriteRune(r)
		} else {
			fmt.Fprintf(&name, "%%%02X", r)
		}
	}
	return name.String()
}

// isSafe reports whether a character may stand in a file name. A dot or a space may not stand at either end.
func isSafe(r rune, isInner bool) bool {
	return unicode.In(r, unicode.Letter, unicode.Digit) || strings.ContainsRune("-_~", r) || isInner && strings.ContainsRune(". ", r)
}

// hold makes cutplan's files in the folder be exactly the given ones. A file is on the list from before it is
// written until after it is removed, so the next call cleans up after a crash at any point.
func (f folder) hold(files map[string][]byte) error {
	list, err := f.root.ReadFile(f.list)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if len(list)+len(files) == 0 {
		return nil
	}
	if err := f.root.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	own, errs := f.removeOthers(string(list), files)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if _, err := f.root.Lstat(filepath.Join(f.dir, name)); err == nil && !own[name] {
			errs = append(errs, fmt.Errorf("%s is in the way, and is not cutplan's", filepath.Join(f.dir, name)))
			delete(files, name)
		} else {
			own[name] = true
		}
	}
	if err := f.write(f.list, []byte(strings.Join(slices.Sorted(maps.Keys(own)), "\n"))); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(files)) { // in the order of work
		errs = append(errs, f.write(filepath.Join(f.dir, name), files[name]))
	}
	return errors.Join(errs...)
}

// removeOthers removes the listed files that are no longer wanted, and returns the rest. It runs
// before any file is written, so that a layout whose number changes is never there twice.
func (f folder) removeOthers(list string, wanted map[string][]byte) (own map[string]bool, errs []error) {
	own = map[string]bool{}
	for name := range strings.SplitSeq(list, "\n") {
		if _, isWanted := wanted[name]; isWanted {
			own[name] = true
		} else if !filepath.IsLocal(name) {
			continue
		} else if err := f.root.Remove(filepath.Join(f.dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			own[name], errs = true, append(errs, err)
		}
	}
	return own, errs
}

// write replaces a file whole or not at all, and leaves it alone if it is right.
func (f folder) write(path string, data []byte) error {
	if old, err := f.root.ReadFile(path); err == nil && bytes.Equal(old, data) {
		return nil
	}
	if err := f.root.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	partial := f.list + ".partial"
	file, err := f.root.Create(partial)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, f.root.Remove(partial))
	}
	return f.root.Rename(partial, path)
}
