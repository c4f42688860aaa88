package job

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
)

// Length is an exact decimal, counted in billionths of the job's unit.
// 0.1 + 0.2 is 0.3, and fractions of an inch down to 1/512 add up.
type Length int64

const (
	// One is a length of one millimetre, inch or whatever the unit is.
	One Length = 1e9
	// MaxLength bounds every length, which leaves room to add hundreds of them.
	MaxLength = 10_000_000 * One

	decimals = 9
)

// The short exponent and digits bound the work that one number can ask for.
var decimalForm = regexp.MustCompile(`^[-+]?(\d{1,40}\.?\d{0,40}|\.\d{1,40})([eE][-+]?\d{1,3})?$`)

// ParseLength reads a decimal such as "1550.5" or "1.2e3". It rounds to nine
// decimals, which rids a spreadsheet's 0.30000000000000004 of its noise.
func ParseLength(text string) (Length, error) {
	if l, ok := parsePlain(text); ok {
		return l, nil
	}
	if !decimalForm.MatchString(text) {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	exact, _ := new(big.Rat).SetString(text)
	n, err := strconv.ParseInt(strings.Replace(exact.FloatString(decimals), ".", "", 1), 10, 64)
	if err != nil || Length(n) > MaxLength || Length(n) < -MaxLength {
		return 0, fmt.Errorf("%s is past the limit of %s", text, MaxLength)
	}
	return Length(n), nil
}

// parsePlain is the quick way for the usual form: a sign, up to seven digits, and any decimals.
func parsePlain(text string) (l Length, ok bool) {
	digits, negative := strings.CutPrefix(text, "-")
	whole, fraction, _ := strings.Cut(digits, ".")
	if whole == "" || len(whole) > 7 || !isDigits(whole) || !isDigits(fraction) {
		return 0, false
	}
	for i := range len(whole) {
		l = 10*l + Length(whole[i]-'0')*One
	}
	for i, place := 0, One/10; i < min(len(fraction), decimals); i, place = i+1, place/10 {
		l += Length(fraction[i]-'0') * place
	}
	if len(fraction) > decimals && fraction[decimals] >= '5' {
		l++
	}
	if negative {
		l = -l
	}
	return l, true
}

func isDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return true
}

// Float returns the length in units, for drawing and for estimates.
func (l Length) Float() float64 { return float64(l) / float64(One) }

// LengthOf returns the length that is nearest to a number of units.
func LengthOf(units float64) Length { return Length(math.Round(units * float64(One))) }

// String returns the shortest decimal that is exactly l.
func (l Length) String() string { return string(l.appendTo(nil)) }

func (l Length) appendTo(b []byte) []byte {
	if l < 0 {
		b, l = append(b, '-'), -l
	}
	b = strconv.AppendInt(b, int64(l/One), 10)
	if fraction := l % One; fraction != 0 {
		b = bytes.TrimRight(fmt.Appendf(b, ".%09d", int64(fraction)), "0")
	}
	return b
}

// MarshalJSON writes l as a JSON number.
func (l Length) MarshalJSON() ([]byte, error) { return l.appendTo(make([]byte, 0, 16)), nil }

// UnmarshalJSON reads a JSON number, or a string that holds one.
func (l *Length) UnmarshalJSON(data []byte) (err error) {
	if plain, ok := parsePlain(string(data)); ok { // with no allocation, since a plan holds very many
		*l = plain
		return nil
	}
	*l, err = ParseLength(unquote(data))
	return err
}

// unquote returns the text of a JSON number, whether or not it was saved as a string.
func unquote(data []byte) string { return string(bytes.Trim(data, `" `)) }

// Rect is a rectangle with its bottom left corner at X, Y.
type Rect struct {
	X      Length `json:"x"`
	Y      Length `json:"y"`
	Width  Length `json:"width,omitzero"`
	Height Length `json:"height,omitzero"`
}

// Right returns the x of the right edge.
func (r Rect) Right() Length { return r.X + r.Width }

// Top returns the y of the top edge.
func (r Rect) Top() Length { return r.Y + r.Height }

// Area returns the area in square units, for estimates. [Index.Totals] is exact.
func (r Rect) Area() float64 { return r.Width.Float() * r.Height.Float() }

// Clip returns the part of r that lies in frame, measured from frame's corner. A frame with no width is the rest of a roll.
func (r Rect) Clip(frame Rect) (Rect, bool) {
	frame.Width = cmp.Or(frame.Width, 2*MaxLength)
	x, y := max(r.X, frame.X), max(r.Y, frame.Y)
	part := Rect{x - frame.X, y - frame.Y, min(r.Right(), frame.Right()) - x, min(r.Top(), frame.Top()) - y}
	return part, part.Width > 0 && part.Height > 0
}

// AreaSum adds up products of lengths, which overflow 64 bits, without loss.
type AreaSum struct {
	parts [2][3]uint64 // the positive products and the negative ones, each with its highest word first
}

// Add adds a product.
func (s *AreaSum) Add(width, height Length) {
	sum := &s.parts[uint64(width^height)>>63]
	high, low := bits.Mul64(uint64(max(width, -width)), uint64(max(height, -height)))
	var carry uint64
	sum[2], carry = bits.Add64(sum[2], low, 0)
	sum[1], carry = bits.Add64(sum[1], high, carry)
	sum[0] += carry
}

// Float returns the sum in square units.
func (s *AreaSum) Float() float64 {
	var sums [2]big.Int
	for i, words := range s.parts {
		for _, word := range words {
			sums[i].Add(sums[i].Lsh(&sums[i], 64), new(big.Int).SetUint64(word))
		}
	}
	f, _ := new(big.Rat).SetFrac(sums[0].Sub(&sums[0], &sums[1]), big.NewInt(int64(One*One))).Float64()
	return f
}
