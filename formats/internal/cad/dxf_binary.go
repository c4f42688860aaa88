package cad

import (
	"bytes"
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
)

// binaryStart begins a binary DXF file.
const binaryStart = "AutoCAD Binary DXF\r\n\x1a\x00"

// These hold the group codes of each type of value, as pairs of a first and a last code. The integers go by their size in bytes. Any
// other value is text that ends in a zero.
var (
	floatCodes   = []int{10, 59, 110, 149, 210, 239, 460, 469, 1010, 1059}
	integerCodes = map[int][]int{
		1: {290, 299},
		2: {60, 79, 170, 179, 270, 289, 370, 389, 400, 409, 1060, 1070},
		4: {90, 99, 420, 429, 440, 459, 1071, 1071},
		8: {160, 169},
	}
	chunkCodes = []int{310, 319, 1004, 1004} // binary data, which begins with its length
)

func inRanges(code int, ranges []int) bool {
	i, isBound := slices.BinarySearch(ranges, code)
	return isBound || i%2 == 1
}

// binaryTags yields the tags of a binary drawing, each with the line that it would have in text.
func binaryTags(data []byte) iter.Seq2[tag, error] {
	return func(yield func(tag, error) bool) {
		// Up to release 12 a code has one byte, and so the first value follows at once.
		b := byteReader{rest: data, narrow: len(data) > 1 && data[1] != 0}
		for line := 2; len(b.rest) > 0; line += 2 {
			code := b.code()
			if value := b.value(code); b.ended || !yield(tag{code, value, line}, nil) {
				return
			}
		}
	}
}

type byteReader struct {
	rest          []byte
	narrow, ended bool
}

func (b *byteReader) take(n int) []byte {
	if n < 0 || n > len(b.rest) {
		b.ended = true
		return make([]byte, max(n, 1))
	}
	taken := b.rest[:n]
	b.rest = b.rest[n:]
	return taken
}

func (b *byteReader) code() int {
	if b.narrow {
		if code := b.take(1)[0]; code < 255 {
			return int(code)
		}
	}
	return int(binary.LittleEndian.Uint16(b.take(2)))
}

func (b *byteReader) value(code int) string {
	if inRanges(code, floatCodes) {
		return strconv.FormatFloat(math.Float64frombits(binary.LittleEndian.Uint64(b.take(8))), 'g', -1, 64)
	}
	if inRanges(code, chunkCodes) {
		b.take(int(b.take(1)[0]))
		return ""
	}
	for size := 1; size <= 8; size *= 2 {
		if inRanges(code, integerCodes[size]) {
			var n int64
			for _, part := range b.take(size) { // from the top down, so that the shift below keeps the sign
				n = int64(uint64(n)>>8) | int64(part)<<56
			}
			return strconv.FormatInt(n>>(64-8*size), 10)
		}
	}
	text := b.take(bytes.IndexByte(b.rest, 0))
	b.take(1)
	return strings.TrimSpace(string(text))
}
