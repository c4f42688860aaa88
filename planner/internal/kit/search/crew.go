package search

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// polls is how often a member of a crew checks for a signal before it sleeps, which takes
// about 0.1 ms. Waking a thread takes longer than many tasks do.
const polls = 1000

// Crew is a set of goroutines that all do the same short task at once, one task after another.
type Crew struct {
	tasks    []chan func(member int) // for each member but the first, who is the caller
	failures chan string             // one for each task that ends; empty if it did not panic
}

// NewCrew starts a crew of so many members. It must be closed.
func NewCrew(members int) *Crew {
	c := &Crew{failures: make(chan string, members)}
	for member := 1; member < members; member++ {
		tasks := make(chan func(int), 1)
		c.tasks = append(c.tasks, tasks)
		go func() {
			for task := await(tasks); task != nil; task = await(tasks) {
				c.perform(task, member)
			}
		}()
	}
	return c
}

// Do has every member do the task, and waits for them all. If one of them panics, so does the caller.
func (c *Crew) Do(task func(member int)) {
	for _, tasks := range c.tasks {
		tasks <- task
	}
	task(0)
	for range c.tasks {
		if failure := await(c.failures); failure != "" {
			panic(failure)
		}
	}
}

// Each does so many tasks on up to so many threads. A thread that is free takes the next.
func Each(tasks, threads int, do func(task int)) {
	crew := NewCrew(min(threads, tasks))
	defer crew.Close()
	var next atomic.Int64
	crew.Do(func(int) {
		for task := int(next.Add(1) - 1); task < tasks; task = int(next.Add(1) - 1) {
			do(task)
		}
	})
}

// Close lets the members go.
func (c *Crew) Close() {
	for _, tasks := range c.tasks {
		close(tasks)
	}
}

func (c *Crew) perform(task func(int), member int) {
	defer func() {
		failure := ""
		if cause := recover(); cause != nil {
			failure = fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
		}
		c.failures <- failure
	}()
	task(member)
}

func await[T any](signals <-chan T) T {
	for range polls {
		select {
		case signal := <-signals:
			return signal
		default:
			runtime.Gosched()
		}
	}
	return <-signals
}
