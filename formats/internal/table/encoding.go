package table

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/cutplan/cutplan/domain"
)

// byteOrderMarks has the longer marks first, since that of UTF-32 begins like that of UTF-16.
var byteOrderMarks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", utf.UTF16(utf.LittleEndian, utf.UseBOM)},
	{"\xfe\xff", utf.UTF16(utf.BigEndian, utf.UseBOM)},
}

// Decode returns a file's text, and a note if its encoding had to be assumed.
// The named encoding, if any, holds for a file that is not Unicode.
func Decode(name string, data []byte, named string) (text, note string, err error) {
	enc := unicodeOf(data)
	switch data = bytes.TrimPrefix(data, []byte("\ufeff")); {
	case enc != nil:
	case utf8.Valid(data):
		enc = encoding.Nop
	case named != "":
		if enc, _ = ianaindex.IANA.Encoding(strings.Replace(strings.ToLower(named), "cp125", "windows-125", 1)); enc == nil {
			return "", "", domain.Errorf(domain.Invalid, "--encoding: %.40q is not a known encoding, such as windows-1250", named)
		}
	default:
		enc, note = charmap.Windows1252, "read as Windows-1252; if letters look wrong, name the code page with --encoding"
	}
	if enc != encoding.Nop {
		data, err = enc.NewDecoder().Bytes(data)
	}
	if text = strings.TrimLeft(string(data), "\ufeff"); err != nil || strings.Contains(strings.TrimRight(text, "\x00"), "\x00") {
		return "", "", domain.Errorf(domain.Unreadable, "%s is not a text file or an xlsx workbook", name)
	}
	if note != "" {
		if at := foreignAt(text); at >= 0 {
			return "", "", domain.Errorf(domain.Unreadable, "%s row %d is neither UTF-8 nor West European text; name the code page, "+
				"as in --encoding windows-1251, or save the file as UTF-8", name, 1+strings.Count(text[:at], "\n"))
		}
	}
	return strings.TrimRight(text, "\x00"), note, nil
}

// unicodeOf recognises UTF-16 and UTF-32, by a mark or by the zeroes among Latin letters.
func unicodeOf(data []byte) encoding.Encoding {
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(data, []byte(m.bytes)) {
			return m.encoding
		}
	}
	var zeroes [2]int
	sample := data[:min(len(data), 512)]
	for i, b := range sample {
		if b == 0 {
			zeroes[i%2]++
		}
	}
	switch quarter := len(sample) / 4; {
	case zeroes[1] > quarter && zeroes[0] < quarter/4+1:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	case zeroes[0] > quarter && zeroes[1] < quarter/4+1:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	return nil
}

// foreignAt returns where text stops looking like a West European language, or
// -1. Other code pages show as runs of accents and signs, or as symbols and capitals inside words.
func foreignAt(text string) int {
	var before rune
	run := 0
	for i, r := range text {
		if run++; r < utf8.RuneSelf || unicode.IsSpace(r) {
			run = 0
		}
		next, _ := utf8.DecodeRuneInString(text[i+utf8.RuneLen(r):])
		inWord := unicode.IsLetter(before) && unicode.IsLetter(next)
		switch {
		case r < utf8.RuneSelf:
		case r == utf8.RuneError, unicode.IsControl(r), run > 3,
			unicode.IsUpper(r) && unicode.IsLower(before),
			inWord && !unicode.IsLetter(r) && !strings.ContainsRune("’‘–—·×…\u00a0\u00ad", r):
			return i
		}
		before = r
	}
	return -1
}
