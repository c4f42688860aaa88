package eventstore

import (
	"fmt"
	"testing"
)

// LimitPages makes SQLite report a full disk when the file would grow past so many pages, or past its present size.
func LimitPages(t *testing.T, s *Store, pages int) {
	err := s.transact(t.Context(), func(b *batch) error {
		b.exec(fmt.Sprint("PRAGMA max_page_count = ", pages))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
