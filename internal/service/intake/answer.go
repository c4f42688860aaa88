package intake

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/grid"
)

// answers gathers what is newly said about columns, from files that are read side by side.
type answers struct {
	sync.Mutex
	mappings []domain.Mapping
}

func (q Request) advice() grid.Advice {
	return grid.Advice{Bands: q.bands, Mappings: q.Mappings, Folder: q.folder, Learn: func(m domain.Mapping) {
		q.answers.Lock()
		defer q.answers.Unlock()
		q.answers.mappings = append(q.answers.mappings, m)
	}}
}

// Answers returns the answers about columns that the request gave, beyond those in its Mappings.
func (r *Reading) Answers() []domain.Mapping { return slices.Clone(r.request.answers.mappings) }

// SetRows sets Rows from pairs such as "7=keep" and "9,12=ignore".
func (q *Request) SetRows(pairs []string) error {
	q.Rows = map[int]bool{}
	for _, pair := range pairs {
		numbers, use, _ := strings.Cut(pair, "=")
		for number := range strings.SplitSeq(numbers, ",") {
			n, err := strconv.Atoi(strings.TrimSpace(number))
			if err != nil || n < 1 || use != "keep" && use != "ignore" {
				return domain.Errorf(domain.Invalid, "--row %.60q: must be the numbers of rows and keep or ignore, such as 7=keep or 9,12=ignore", pair)
			}
			q.Rows[n] = use == "keep"
		}
	}
	return nil
}
