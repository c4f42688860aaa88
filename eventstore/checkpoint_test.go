package eventstore_test

import (
	"bytes"
	"os"
	"testing"

	"github.com/cutplan/cutplan/internal/test/shoptest"
)

func TestAWriteSoonMovesFromTheWALIntoTheFile(t *testing.T) {
	l, path := newLine(t)
	l.Do(order("checkpointed"))
	shoptest.Eventually(t, "a checkpoint", func() bool {
		data, _ := os.ReadFile(path)
		return bytes.Contains(data, []byte("checkpointed"))
	})
}
