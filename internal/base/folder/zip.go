package folder

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/internal/base/fault"
)

// MaxFiles and maxUnpacked hold for all the zips of one reading together, and maxEntries for each zip. Only lists and drawings count as files.
const (
	MaxFiles    = 2000
	maxEntries  = 10 * MaxFiles
	maxUnpacked = 128 << 20
)

var (
	listEnding = regexp.MustCompile(`(?i)\.(csv|tsv|xlsx|json)$`)
	// systemFiles matches what macOS, Windows and office programs leave in a folder.
	systemFiles = regexp.MustCompile(`(?i)(^|/)(__MACOSX/|\.[^./]|~\$|thumbs\.db$|desktop\.ini$)`)
	// codePages are the encodings in which Windows writes the names in a zip. The first is for Western Europe.
	codePages = []encoding.Encoding{
		charmap.CodePage850, charmap.CodePage437, charmap.CodePage852, charmap.CodePage866, charmap.Windows1252, charmap.Windows1250, japanese.ShiftJIS, simplifiedchinese.GBK,
	}
)

// IsZip reports whether a file is a zip, and no workbook. The data may be nil.
func IsZip(name string, data []byte) bool {
	return strings.EqualFold(path.Ext(name), ".zip") || path.Ext(name) == "" && bytes.HasPrefix(data, []byte("PK\x03\x04")) && !bytes.Contains(data, []byte("[Content_Types].xml"))
}

// Unzipper unpacks zips in memory, and holds them to the limits.
type Unzipper struct {
	files int
	bytes uint64
}

// Unzip returns the lists in a zip, and then its drawings, each with the zip's name in front of its own. others names the files that it leaves out.
func (u *Unzipper) Unzip(ctx context.Context, name string, data []byte) (files []File, others []string, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name is used as a path
		return nil, nil, fault.Errorf(fault.Unreadable, "%s is not a zip, or is cut short", name)
	}
	if len(archive.File) > maxEntries {
		return nil, nil, fault.Errorf(fault.TooLarge, "%s has more than the limit of %d entries", name, maxEntries)
	}
	var entries []*zip.File
	for _, entry := range archive.File {
		switch file := fileNamed(name, entry.Name); {
		case entry.Mode().IsDir() || strings.HasSuffix(entry.Name, `\`) || systemFiles.MatchString(file.Name[len(name):]):
		case !entry.Mode().IsRegular() || !IsDrawing(file.Name) && !listEnding.MatchString(file.Name):
			others = append(others, file.Name[len(name)+1:])
		default:
			if err := u.admit(name, file.Name, entry); err != nil {
				return nil, nil, err
			}
			files, entries = append(files, file), append(entries, entry)
		}
	}
	if len(files) == 0 {
		return nil, nil, fault.Errorf(fault.Invalid, "%s holds no list and no drawing", name)
	}
	for i := 0; i < len(files) && ctx.Err() == nil; i++ {
		if files[i].Data, err = unpack(entries[i]); err != nil {
			return nil, nil, fault.Errorf(fault.Unreadable, "%s is damaged, or packed by an unusual method; zip it again", files[i].Name)
		}
	}
	slices.SortStableFunc(files, func(a, b File) int {
		return cmp.Or(count(IsDrawing(a.Name))-count(IsDrawing(b.Name)), strings.Compare(a.Name, b.Name))
	})
	return files, others, ctx.Err()
}

// admit counts an entry by the size that the zip states.
func (u *Unzipper) admit(zipName, name string, entry *zip.File) error {
	const encrypted = 1
	switch u.files, u.bytes = u.files+1, u.bytes+min(entry.UncompressedSize64, maxUnpacked+1); {
	case entry.Flags&encrypted != 0:
		return fault.Errorf(fault.Unreadable, "%s has a password; zip it again with none", zipName)
	case entry.UncompressedSize64 > maxFileSize:
		return tooLarge(name)
	case u.files > MaxFiles:
		return fault.Errorf(fault.TooLarge, "at most %d files can be read together", MaxFiles)
	case u.bytes > maxUnpacked:
		return fault.Errorf(fault.TooLarge, "%s unpacks to more than the limit of %d MB", zipName, maxUnpacked>>20)
	}
	return nil
}

// unpack relies on package zip, which fails as soon as an entry gives more than its stated size.
func unpack(entry *zip.File) ([]byte, error) {
	packed, err := entry.Open()
	if err != nil {
		return nil, err
	}
	defer packed.Close()
	return io.ReadAll(packed)
}

// fileNamed returns a file with the name of a zip's entry. A name that is not UTF-8 could be in any code page, so it gets an alias for each.
func fileNamed(zipName, raw string) (file File) {
	tidy := func(name string) string {
		return zipName + path.Clean("/"+norm.NFC.String(strings.ReplaceAll(name, `\`, "/")))
	}
	if utf8.ValidString(raw) {
		return File{Name: tidy(raw)}
	}
	for _, page := range codePages {
		name, _ := page.NewDecoder().String(raw) // what it cannot read becomes a mark that no list names
		file.aliases = append(file.aliases, tidy(name))
	}
	file.Name = file.aliases[0]
	return file
}
