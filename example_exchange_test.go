package gomory_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/neighborhood"
)

// Two machines that can take three jobs each, and what each of five jobs costs there.
var jobCosts = [][]float64{{4, 9, 3, 2, 1}, {5, 2, 8, 7, 9}}

// A plan has each job's machine.
type plan struct {
	machines []int
	cost     float64
}

func (p *plan) Cost() float64 { return p.cost }
func (p *plan) Clone() *plan  { return &plan{slices.Clone(p.machines), p.cost} }

// columns returns the plan as the master sees it, with a pattern for each machine.
func (p *plan) columns() []colgen.Column[knapsack.Pattern] {
	columns := make([]colgen.Column[knapsack.Pattern], len(jobCosts))
	for job, m := range p.machines {
		c := &columns[m]
		c.Subproblem, c.Cost, c.Entries = m, c.Cost+jobCosts[m][job], append(c.Entries, lp.Entry{Index: job, Value: 1})
		c.Value = c.Entries
	}
	return columns
}

func swapJobs(_ context.Context, p *plan, threshold float64) (neighborhood.Outcome, error) {
	i, j := rand.IntN(len(p.machines)), rand.IntN(len(p.machines))
	a, b := p.machines[i], p.machines[j]
	cost := p.cost - jobCosts[a][i] - jobCosts[b][j] + jobCosts[b][i] + jobCosts[a][j]
	if a == b || cost >= threshold {
		return neighborhood.Missed, nil
	}
	p.machines[i], p.machines[j], p.cost = b, a, cost
	return neighborhood.Moved, nil
}

// A local search runs beside branch and price, and hands it every plan that it accepts.
func Example_step7BothTogether() {
	machines := []knapsack.Bin{{Capacity: 3, Count: new(1)}, {Capacity: 3, Count: new(1)}}
	for m, costs := range jobCosts {
		for job, cost := range costs {
			machines[m].Items = append(machines[m].Items, knapsack.Item{Size: 1, Cost: cost, Entries: lp.Ones(job)})
		}
	}
	problem, err := knapsack.NewProblem(lp.Minimize, slices.Repeat([]lp.Row{lp.Exactly(1)}, 5), machines...)
	if err != nil {
		log.Fatal(err)
	}

	problem.Exchange = new(colgen.Exchange[knapsack.Pattern])
	move := neighborhood.Watch(neighborhood.MoveFunc[*plan](swapJobs), func(p *plan) { problem.Exchange.Offer(p.columns()...) })
	ctx, stop := context.WithCancel(context.Background())
	var search sync.WaitGroup
	search.Go(func() {
		_, _ = neighborhood.Anneal(ctx, &plan{[]int{0, 0, 0, 1, 1}, 32}, move, neighborhood.AnnealOptions{})
	})
	result, err := colgen.Solve(ctx, problem, colgen.Options{})
	stop()
	if search.Wait(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	// Output: optimal 13
}
