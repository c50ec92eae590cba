package mip_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// The models here are large enough for restarts, conflicts, symmetry and cuts in
// the tree, and have algorithms of their own to be checked by.

// knapsack returns a model with two weight limits, and its optimum by dynamic
// programming.
func knapsack(seed uint64, items int) (*lp.Model, float64) {
	random := rand.New(rand.NewPCG(seed, 2))
	limit := 3 * items
	model := &lp.Model{Sense: lp.Maximize, Rows: []lp.Row{lp.AtMost(float64(limit)), lp.AtMost(float64(limit))}}
	best := make([]float64, (limit+1)*(limit+1))
	for range items {
		u, v := 1+random.IntN(20), 1+random.IntN(20)
		profit := float64(u+v) + 5 + random.Float64()
		model.AddColumn(lp.Binary(profit, lp.Entry{Index: 0, Value: float64(u)}, lp.Entry{Index: 1, Value: float64(v)}))
		for a := limit; a >= u; a-- {
			for b := limit; b >= v; b-- {
				best[a*(limit+1)+b] = max(best[a*(limit+1)+b], best[(a-u)*(limit+1)+b-v]+profit)
			}
		}
	}
	return model, best[len(best)-1]
}

// makespan returns the model of spreading jobs over three like machines, and
// its optimum by trying all ways.
func makespan(seed uint64) (*lp.Model, float64) {
	const jobs, machines = 9, 3
	random, model := rand.New(rand.NewPCG(seed, 3)), &lp.Model{}
	longest := model.AddColumn(lp.NonNegative(1))
	for range machines {
		model.AddRow(lp.AtMost(0), lp.Entry{Index: longest, Value: -1})
	}
	var lengths []float64
	for range jobs {
		length, row := float64(100+37*random.IntN(12)+random.IntN(2)), model.AddRow(lp.Exactly(1))
		for m := range machines {
			model.AddColumn(lp.Binary(0, lp.Entry{Index: row, Value: 1}, lp.Entry{Index: m, Value: length}))
		}
		lengths = append(lengths, length)
	}
	best := math.Inf(1)
	for way := range int(math.Pow(machines, jobs)) {
		var load [machines]float64
		for _, length := range lengths {
			load[way%machines], way = load[way%machines]+length, way/machines
		}
		best = min(best, slices.Max(load[:]))
	}
	return model, best
}

// facilities returns an uncapacitated facility location model in its weak form,
// and its optimum by trying all sets of sites.
func facilities(seed uint64) (*lp.Model, float64) { return facilitiesFor(seed, 12) }

func facilitiesFor(seed uint64, customers int) (*lp.Model, float64) {
	const sites = 9
	random, model := rand.New(rand.NewPCG(seed, 4)), &lp.Model{}
	for range customers {
		model.AddRow(lp.Exactly(1))
	}
	var opening [sites]float64
	serving := make([][sites]float64, customers)
	for s := range sites {
		row := model.AddRow(lp.AtMost(0))
		opening[s] = float64(customers) * (2 + random.Float64())
		model.AddColumn(lp.Binary(opening[s], lp.Entry{Index: row, Value: -1e6}))
		for c := range customers {
			serving[c][s] = 30 * random.Float64()
			model.AddColumn(lp.NonNegative(serving[c][s], lp.Entry{Index: c, Value: 1}, lp.Entry{Index: row, Value: 1}))
		}
	}
	best := math.Inf(1)
	for open := uint(1); open < 1<<sites; open++ {
		cost, nearest := 0.0, slices.Repeat([]float64{math.Inf(1)}, customers)
		for rest := open; rest != 0; rest &= rest - 1 {
			s := bits.TrailingZeros(rest)
			cost += opening[s]
			for c := range nearest {
				nearest[c] = min(nearest[c], serving[c][s])
			}
		}
		for _, c := range nearest {
			cost += c
		}
		best = min(best, cost)
	}
	return model, best
}

// partition returns a set partitioning model, and its optimum by dynamic
// programming over the sets of rows.
func partition(seed uint64) (*lp.Model, float64) {
	const rows = 12
	random, model := rand.New(rand.NewPCG(seed, 5)), &lp.Model{Rows: slices.Repeat([]lp.Row{lp.Exactly(1)}, rows)}
	best := slices.Repeat([]float64{math.Inf(1)}, 1<<rows)
	best[0] = 0
	for k := range 80 {
		members, cost := random.Perm(rows)[:3+random.IntN(3)], float64(20+random.IntN(20))
		if k < rows {
			members, cost = []int{k}, 30
		}
		column, set := lp.Binary(cost), 0
		for _, i := range members {
			column.Entries, set = append(column.Entries, lp.Entry{Index: i, Value: 1}), set|1<<i
		}
		model.AddColumn(column)
		for covered := range best {
			if covered&set == set {
				best[covered] = min(best[covered], best[covered^set]+cost)
			}
		}
	}
	return model, best[len(best)-1]
}

func TestAgreesWithSpecialAlgorithms(t *testing.T) {
	for name, generate := range map[string]func(uint64) (*lp.Model, float64){
		"knapsack": func(seed uint64) (*lp.Model, float64) { return knapsack(seed, 26) },
		"makespan": makespan, "facilities": facilities, "partition": partition,
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range seeds(10) {
				model, optimum := generate(seed)
				for _, options := range []mip.Options{
					{Workers: 1},
					{Workers: 2, Heuristics: mip.Off, Cuts: mip.Effort(1 + seed%3)},
					{Workers: 1, NoPresolve: true, Heuristics: mip.Low, Cuts: mip.Effort(seed % 3), Branching: mip.Effort(seed % 4), Order: mip.Order(seed % 4)},
				} {
					requireOptimum(t, model, optimum, options, seed)
				}
			}
		})
	}
}

// The model is large enough for further workers to assist at the root.
func TestSeveralWorkersAtTheRoot(t *testing.T) {
	testenv.NoLeaks(t)
	for seed := range max(1, seeds(4)) {
		model, optimum := facilitiesFor(seed, 70)
		requireOptimum(t, model, optimum, mip.Options{Workers: 4, NoPresolve: seed%2 == 1}, seed)
	}
}

// With a huge M, switches that are whole within the tolerance carry real flow.
func TestHugeCoefficientsOnSwitches(t *testing.T) {
	for seed := range seeds(20) {
		model, optimum := facilitiesFor(seed, 4)
		for j := range model.Columns {
			if c := &model.Columns[j]; c.Integer {
				c.Entries[0].Value = -math.Pow(10, float64(7+seed%3))
			}
		}
		requireOptimum(t, model, optimum, mip.Options{Workers: 1, NoPresolve: true, Cuts: mip.Effort(seed % 2), Heuristics: mip.Effort(seed / 2 % 2)}, seed)
	}
}
