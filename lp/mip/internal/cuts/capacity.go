package cuts

import (
	"math"

	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// maxModules is the most kinds of module that a capacity row may have.
const maxModules = 24

// A capacity is a row that bounds a flow by the modules that are installed:
// flow ≤ free + Σ size·count, where the counts are integer columns. The row may have
// other flows too. With one binary module it is a variable bound, and is left to those.
type capacity struct {
	modules []module
	free    float64
	weight  float64 // that gives the flow the entry 1 in the row
	row     int32
}

type module struct {
	size   float64
	column int32
}

// noteCapacity reports whether row i is a capacity row, and gives it to those of its
// flows that have no shorter one.
func (net *network) noteCapacity(p *problem.Problem, i int32) bool {
	row := p.Row(i)
	sign, limit := 1.0, row.Upper
	if !problem.Finite(limit) {
		sign, limit = -1, -row.Lower
	}
	if row.Lower == row.Upper || !(limit >= 0) || !problem.Finite(limit) {
		return false
	}
	var modules []module
	for k, j := range row.Index {
		a := sign * row.Value[k]
		if p.Lower[j] < 0 || a < 0 && (p.Kind[j] != problem.Integer || len(modules) == maxModules) {
			return false
		}
		if a < 0 {
			modules = append(modules, module{-a, j})
		}
	}
	if len(modules) == 0 || len(row.Index) == 2 && p.IsBinary(modules[0].column) {
		return len(modules) > 0
	}
	for k, j := range row.Index {
		a, old := sign*row.Value[k], net.capacities[j]
		if a > 0 && !p.IsBinary(j) && (old == nil || p.Rows.Len(old.row) > len(row.Index)) {
			net.capacities[j] = &capacity{modules: modules, free: limit, weight: sign / a, row: i}
		}
	}
	return true
}

// carried returns what the capacity counts for at x in place of its flow, which has
// the entry size in a set that needs the given amount.
func (c *capacity) carried(size, need float64, x []float64) float64 {
	size *= math.Abs(c.weight)
	total := min(need, size*c.free)
	for _, m := range c.modules {
		if count := x[m.column]; count > 0 {
			total += min(need, size*m.size) * count
		}
	}
	return total
}

// capacityOf returns the capacity of an arc, or nil.
func (s *Separator) capacityOf(e *arc) *capacity {
	if e.variable >= s.n {
		return nil
	}
	return s.network.capacities[e.variable]
}

// addCapacity subtracts from the cut being built what carried counts, and returns
// the constant part.
func (s *Separator) addCapacity(c *capacity, size, need float64) float64 {
	size *= math.Abs(c.weight)
	for _, m := range c.modules {
		s.add(m.column, -min(need, size*m.size))
	}
	return -min(need, size*c.free)
}

// replaceInflows adds to the base the tight capacity rows that cancel its inflows, so
// that rounding sees the modules. It reports whether there was any.
func (s *Separator) replaceInflows() (replaced bool) {
	for k := range s.arcs {
		e := &s.arcs[k]
		if c := s.capacityOf(e); c != nil && s.base.Dense[e.variable] < -problem.Epsilon && s.slack(c.row) <= problem.Feasibility {
			s.addRow(c.row, -s.base.Dense[e.variable]*c.weight)
			s.base.Dense[e.variable], replaced = 0, true
		}
	}
	return replaced
}
