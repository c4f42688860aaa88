package guillotine_test

import (
	"fmt"
	"testing"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
)

func TestEveryMixOfRulesGivesAValidPlan(t *testing.T) {
	for seed := range 1500 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			d := newDice(seed)
			d.unit = oneOf(d, domain.One, domain.One/64, 12_345_678_901)
			job := d.job(25)
			solve(t, job, problemOf(job), search.Effort{Work: 5000, Seed: uint64(seed), Threads: 1 + seed%2})
		})
	}
}
