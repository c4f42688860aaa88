package draft

import "github.com/cutplan/cutplan/domain"

// Task is the planner's exported task, which describes its fields.
type Task struct {
	domain.Situation
	Mode    domain.Mode
	Earlier []domain.Layout
	Afresh  bool
}

// Replanning is a planning that has an old plan to respect.
type Replanning struct {
	*Planning
	Task Task
	Old  []domain.Layout // the planned layouts
}

// NewReplanning splits the task's plan into its frozen and its planned layouts.
func NewReplanning(m Process, task Task) *Replanning {
	layouts := task.Plan.Layouts
	n := len(layouts) - len(Planned(layouts))
	return &Replanning{NewPlanning(m, task.Job, layouts[:n]), task, layouts[n:]}
}
