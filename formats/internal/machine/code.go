package machine

import (
	"fmt"
	"hash/crc32"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/cutplan/cutplan/domain"
)

// latin returns text in ISO 8859-1, which old controllers read, with nothing in it that could end a line.
func latin(text string) string {
	var out []byte
	for _, r := range norm.NFC.String(text) {
		if r > 0xff {
			r, _ = utf8.DecodeRuneInString(norm.NFKD.String(string(r)))
		}
		if r > 0xff || !unicode.IsPrint(r) {
			r = '?'
		}
		out = append(out, byte(r))
	}
	return string(out)
}

// coder writes the names by which a machine tells parts, boards and materials apart.
type coder struct {
	plain  func(string) string // writes any text as the format takes it
	shared map[string]bool     // the plain texts that several names become
}

func coderOf(job domain.Job, plain func(string) string) coder {
	c, owners := coder{plain, map[string]bool{}}, map[string]string{}
	add := func(names ...string) {
		for _, name := range names {
			text := strings.TrimSpace(plain(name))
			if owner, taken := owners[text]; taken && owner != name {
				c.shared[text] = true
			}
			owners[text] = name
		}
	}
	for _, s := range job.Stock {
		add(entryOf(s), s.Material)
	}
	for _, it := range job.Items {
		order, own := orderOf(job, it.ID)
		add(string(it.ID), order, own, it.Stack, it.Edges.Left.Name, it.Edges.Right.Name, it.Edges.Bottom.Name, it.Edges.Top.Name)
	}
	return c
}

// code returns a name in at most 50 characters. A name that loses letters, or would read like another, ends in a checksum of the
// whole name. A running number would not do, since a plan may go to the machine as one file for each layout.
func (c coder) code(name string) string {
	const longest = 50
	text := strings.TrimSpace(c.plain(name))
	exact, _ := charmap.ISO8859_1.NewEncoder().String(name)
	if len(text) <= longest && strings.Count(text, "?") == strings.Count(name, "?") && (text == exact || !c.shared[text]) {
		return text
	}
	sum := fmt.Sprintf("#%08X", crc32.ChecksumIEEE([]byte(name)))
	return text[:min(len(text), longest-len(sum))] + sum
}

// entryOf returns the id of the stock entry that a unit comes from.
func entryOf(unit domain.Stock) string {
	entry, _, _ := strings.Cut(string(unit.ID), "~")
	return entry
}
