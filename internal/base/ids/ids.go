// Package ids writes and reads the ids of the pieces of an item and the units of a stock entry: ID~1, ID~2 and so on.
package ids

import (
	"strconv"
	"strings"
)

// Numbered returns the id of the nth.
func Numbered[ID ~string](id ID, n int) ID { return id + "~" + ID(strconv.Itoa(n)) }

// Split undoes [Numbered]. The number is 0 if id does not end in one.
func Split[ID ~string](id ID) (ID, int) {
	i := strings.LastIndexByte(string(id), '~')
	n, err := strconv.Atoi(string(id[i+1:]))
	if i < 0 || err != nil || n < 1 || id[i+1] < '1' { // numbers are written with no sign and no leading 0
		return id, 0
	}
	return id[:i], n
}
