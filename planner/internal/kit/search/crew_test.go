package search

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestEveryMemberDoesEveryTask(t *testing.T) {
	crew := NewCrew(3)
	defer crew.Close()
	done := make([]int, 3)
	for range 100 {
		crew.Do(func(member int) { done[member]++ })
	}
	if !slices.Equal(done, []int{100, 100, 100}) {
		t.Errorf("the members did %v", done)
	}
}

// A server can recover from a panic only in the goroutine that called the solver.
func TestAMembersPanicReachesTheCaller(t *testing.T) {
	crew := NewCrew(2)
	defer crew.Close()
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "broken") {
			t.Errorf("recovered %q", cause)
		}
	}()
	crew.Do(func(member int) {
		if member == 1 {
			panic("broken")
		}
	})
}

func TestEachTaskIsDoneOnce(t *testing.T) {
	for _, c := range []struct{ tasks, threads int }{{0, 2}, {1, 4}, {7, 0}, {100, 3}} {
		done := make([]int, c.tasks)
		Each(c.tasks, c.threads, func(task int) { done[task]++ })
		if slices.ContainsFunc(done, func(n int) bool { return n != 1 }) {
			t.Errorf("on %d threads, the tasks were done %v times", c.threads, done)
		}
	}
}
