package branchprice

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/colgen/decompose/internal/matrix"
	"github.com/gomory/gomory/colgen/decompose/internal/reform"
	"github.com/gomory/gomory/colgen/knapsack"
	"github.com/gomory/gomory/lp"
)

const (
	// maxDecimals is the most digits after the point that a size may have.
	maxDecimals = 6
	// maxLoad keeps the sums of sizes exact as a float64.
	maxLoad = 1 << 50
)

// An itemization reads a block as a knapsack. Each column is its origin, which is
// one of its bounds, plus or minus the count of an item, so that no size is
// negative. A switch y in Σ w·x ≤ C·y thus becomes an item of size C, which is in
// the bin when that is closed.
type itemization struct {
	origin, direction []float64
	sizes             []int64
	minLoad, capacity int64
	conflicts         [][]int
}

// Knapsacks counts the distinct blocks that are priced as knapsacks.
func Knapsacks(r *reform.Reformulation) (count int) {
	for _, b := range r.Blocks {
		if itemize(b.Model) != nil {
			count++
		}
	}
	return count
}

// itemize recognises a block of bounded integer columns that has one row with all
// of them, and otherwise only rows that keep two binary items apart. It returns
// nil for any other.
func itemize(m *matrix.Model) *itemization {
	main := slices.IndexFunc(m.Rows, func(row []lp.Entry) bool { return len(row) == len(m.Columns) })
	if main < 0 || slices.Contains(m.Integer, false) {
		return nil
	}
	it := itemizeRow(m, main)
	for i := 0; it != nil && i < len(m.Rows); i++ {
		if i != main && !it.addConflict(m, i) {
			return nil
		}
	}
	return it
}

func itemizeRow(m *matrix.Model, i int) *itemization {
	n, row := len(m.Columns), m.Rows[i]
	coefficients := make([]float64, n)
	for j, e := range row {
		coefficients[j] = e.Value
	}
	scale := decimalScale(coefficients, maxDecimals)
	if scale == 0 {
		return nil
	}
	lower, upper := scale*m.RowLower[i], scale*m.RowUpper[i]
	if math.IsInf(upper, 1) {
		scale, lower, upper = -scale, -upper, -lower
	}
	it := &itemization{origin: make([]float64, n), direction: make([]float64, n), sizes: make([]int64, n), conflicts: make([][]int, n)}
	base, total, magnitude := 0.0, 0.0, 0.0
	for j, a := range coefficients {
		a = math.Round(scale * a)
		if it.origin[j], it.direction[j] = m.Lower[j], 1; a < 0 {
			it.origin[j], it.direction[j] = m.Upper[j], -1
		}
		if magnitude += math.Abs(a) * (math.Abs(m.Lower[j]) + math.Abs(m.Upper[j])); !(magnitude < maxLoad) {
			return nil
		}
		it.sizes[j], base, total = int64(math.Abs(a)), base+a*it.origin[j], total+math.Abs(a)*(m.Upper[j]-m.Lower[j])
	}
	// A bound is met within the tolerance of the row as it was written.
	slack := min(0.5, math.Abs(scale)*lp.Tolerance)
	minLoad, capacity := max(0, math.Ceil(lower-slack)-base), min(total, math.Floor(upper+slack)-base)
	if minLoad > capacity {
		return nil
	}
	it.minLoad, it.capacity = int64(minLoad), int64(capacity)
	return it
}

// decimalScale returns the least power of ten that makes all numbers whole, or 0
// if it would take more digits.
func decimalScale(numbers []float64, digits int) float64 {
	for scale := 1.0; digits >= 0; scale, digits = 10*scale, digits-1 {
		if !slices.ContainsFunc(numbers, func(x float64) bool { return matrix.Fraction(scale*x) > 1e-15*math.Abs(scale*x) }) {
			return scale
		}
	}
	return 0
}

// addConflict reports whether all that row i does is to keep two binary items apart.
func (it *itemization) addConflict(m *matrix.Model, i int) bool {
	if len(m.Rows[i]) != 2 {
		return false
	}
	a, b := m.Rows[i][0], m.Rows[i][1]
	holds := func(countA, countB float64) bool {
		sum := a.Value*(it.origin[a.Index]+countA*it.direction[a.Index]) + b.Value*(it.origin[b.Index]+countB*it.direction[b.Index])
		return sum >= m.RowLower[i]-lp.Tolerance && sum <= m.RowUpper[i]+lp.Tolerance
	}
	binary := func(j int) bool { return m.Upper[j]-m.Lower[j] == 1 }
	if !binary(a.Index) || !binary(b.Index) || !holds(0, 0) || !holds(1, 0) || !holds(0, 1) {
		return false
	}
	if !holds(1, 1) && it.sizes[a.Index]+it.sizes[b.Index] <= it.capacity {
		it.conflicts[a.Index] = append(it.conflicts[a.Index], b.Index)
	}
	return true
}

// bin describes a knapsack block to package knapsack.
func (s *subproblem) bin() knapsack.Bin {
	it := s.items
	bin := knapsack.Bin{MinLoad: it.minLoad, Capacity: it.capacity, Count: new(len(s.Copies)), Items: make([]knapsack.Item, len(it.sizes))}
	bin.Cost, bin.Entries = s.terms(matrix.Sparse(it.origin))
	for j, size := range it.sizes {
		item := knapsack.Item{Size: size, Max: int64(s.Upper[j] - s.Lower[j]), Conflicts: it.conflicts[j]}
		item.Cost, item.Entries = s.terms([]lp.Entry{{Index: j, Value: it.direction[j]}})
		bin.Items[j] = item
	}
	// The closed bin is the column of zeros, which an optional block does without.
	if closed := s.point(make([]float64, len(it.sizes))); s.optional && len(closed) == 1 {
		if j := closed[0].Index; it.sizes[j] == it.capacity {
			bin.Items[j].Size++
		}
	}
	return bin
}

// A knapsackOracle is the oracle of package knapsack, with all its abilities, that
// also takes part in the run.
type knapsackOracle struct {
	*knapsack.Oracle[point]
	run  *run
	work int // a guess, of one call
}

func (o knapsackOracle) Price(ctx context.Context, duals colgen.Duals[point]) (colgen.Priced[point], error) {
	o.run.beforePricing(o.work)
	return o.Oracle.Price(ctx, duals)
}

func (o knapsackOracle) Fork() colgen.PricingOracle[point] {
	same := func(p point) point { return p }
	o.Oracle = knapsack.Adapt(o.Oracle, same, same)
	return o
}
