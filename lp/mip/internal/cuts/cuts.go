// Package cuts finds inequalities that all solutions of a mixed-integer program
// satisfy but a given point of its relaxation does not, and picks the best.
//
// Most separators work alike. They add up rows to a base inequality, shift its
// variables to bounds, round it, and shift the result back. In a base, variable
// j below the number n of columns is a column, and n+i is the activity of row i.
// Only global bounds are used, so every cut is valid in the whole tree.
package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp/mip/internal/clique"
	"github.com/gomory/gomory/lp/mip/internal/probe"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// minEfficacy is the least distance by which a cut must miss the point.
const minEfficacy = 1e-4

// A Cut is the inequality Σ Value·x[Index] ≤ Upper. It never changes.
type Cut struct {
	Index []int32
	Value []float64
	Upper float64

	norm  float64
	whole bool // the left side is a whole number in every solution
}

// NewCut returns the cut with the given entries, which it keeps.
func NewCut(p *problem.Problem, index []int32, value []float64, upper float64) *Cut {
	c := &Cut{Index: index, Value: value, Upper: upper, whole: wholeRow(p, index, value)}
	for _, a := range value {
		c.norm += a * a
	}
	if c.norm = math.Sqrt(c.norm); c.whole {
		c.Upper = problem.Floor(upper)
	}
	return c
}

// FromRow returns a cut for each finite bound of row.
func FromRow(p *problem.Problem, row problem.Row) (cuts []*Cut) {
	if problem.Finite(row.Upper) {
		cuts = append(cuts, NewCut(p, row.Index, row.Value, row.Upper))
	}
	if problem.Finite(row.Lower) {
		negated := make([]float64, len(row.Value))
		for k, a := range row.Value {
			negated[k] = -a
		}
		cuts = append(cuts, NewCut(p, row.Index, negated, -row.Lower))
	}
	return cuts
}

// Row returns the cut as a row.
func (c *Cut) Row() problem.Row {
	return problem.Row{Index: c.Index, Value: c.Value, Lower: math.Inf(-1), Upper: c.Upper}
}

// Efficacy returns the distance by which x breaks the cut.
func (c *Cut) Efficacy(x []float64) float64 {
	return (problem.Dot(c.Index, c.Value, x) - c.Upper) / c.norm
}

func wholeRow(p *problem.Problem, index []int32, value []float64) bool {
	for k, j := range index {
		if !p.IsInteger(j) || value[k] != math.Trunc(value[k]) {
			return false
		}
	}
	return true
}

// A Point is a solution of the relaxation that is to be cut off.
type Point struct {
	X []float64
	// Cuts are the rows of the relaxation that follow those of the problem,
	// and Activity has the activities of both.
	Cuts     []*Cut
	Activity []float64
	// Lower and Upper are the global bounds of the columns.
	Lower, Upper []float64
}

// Structure is what the separators know of a problem. Goroutines may share it.
type Structure struct {
	p       *problem.Problem
	cliques *clique.Table
	bounds  []variableBound
	network *network
	whole   []bool // by row
	wild    []bool // by row: whether its entries are spread too widely to be rounded
}

// Analyze finds the cliques and variable bounds of p.
func Analyze(p *problem.Problem, implications []probe.Implication) *Structure {
	st := &Structure{p: p, cliques: clique.New(p, probe.Edges(p, implications)), whole: make([]bool, p.NumRows()), wild: make([]bool, p.NumRows())}
	st.network = findNetwork(p)
	for i := range p.NumRows() {
		row := p.Row(i)
		st.whole[i] = wholeRow(p, row.Index, row.Value)
		largest := largestOf(row.Value)
		st.wild[i] = slices.ContainsFunc(row.Value, func(a float64) bool { return 1e8*math.Abs(a) < largest })
		st.addRowBounds(row)
	}
	for _, imp := range implications {
		st.addImplication(imp)
	}
	return st
}

// A variable is a column or a row's activity, as of the loaded point.
type variable struct {
	value, lower, upper float64
	// below and above are the closest variable bounds, or -1.
	below, above int32
	integer      bool
}

// A Separator finds cuts for one goroutine.
type Separator struct {
	// Work counts the entries touched.
	Work int64
	// MaxLength is the most entries that a cut may have.
	MaxLength int

	*Structure
	ctx      context.Context
	point    Point
	n        int32
	vars     []variable
	limit    int64 // the Work at which the running separator gives up
	nextPoll int64
	found    []*Cut

	base, shifted, result *problem.Sum
	// baseSize and resultSize are the largest numbers that went into the two
	// sums. Cancellation can leave far less, but not less rounding error.
	baseSize, resultSize float64

	terms    []term
	active   []int32
	scales   []float64
	index    []int32
	value    []float64
	items    []item
	arcs     []arc
	path     path
	extender *clique.Extender
}

// NewSeparator returns a separator that gives up once ctx ends.
func NewSeparator(ctx context.Context, st *Structure) *Separator {
	n := st.p.NumCols()
	return &Separator{Structure: st, ctx: ctx, n: n, MaxLength: 100 + int(n)/7, shifted: problem.NewSum(n), result: problem.NewSum(n), path: path{place: map[int32]int{}}}
}

// Load sets the point to separate. Its slices must not change until Take.
func (s *Separator) Load(point Point) {
	p := s.p
	s.point, s.vars = point, s.vars[:0]
	for j := range s.n {
		s.vars = append(s.vars, variable{point.X[j], point.Lower[j], point.Upper[j], -1, -1, p.IsInteger(j)})
	}
	for i := range p.NumRows() {
		v := variable{point.Activity[i], p.RowLower[i], p.RowUpper[i], -1, -1, s.whole[i]}
		if v.integer {
			v.lower, v.upper = problem.Ceil(v.lower), problem.Floor(v.upper)
		}
		s.vars = append(s.vars, v)
	}
	for k, c := range point.Cuts {
		s.vars = append(s.vars, variable{point.Activity[int(p.NumRows())+k], math.Inf(-1), c.Upper, -1, -1, c.whole})
	}
	if s.base == nil || len(s.base.Dense) < len(s.vars) {
		s.base = problem.NewSum(int32(len(s.vars) + len(point.Cuts) + 64))
	}
	s.chooseVariableBounds()
	s.Work += int64(2*len(s.vars) + len(s.bounds))
}

// Take returns the cuts found since the last call.
func (s *Separator) Take() []*Cut {
	found := s.found
	s.found = nil
	return found
}

// allow gives the separator that is about to run a budget of work.
func (s *Separator) allow(budget int64) { s.limit, s.nextPoll = s.Work+budget, 0 }

// spent reports whether the running separator should stop.
func (s *Separator) spent() bool {
	if s.Work++; s.Work >= s.nextPoll {
		if s.nextPoll = s.Work + 50_000; s.ctx.Err() != nil {
			s.limit = 0
		}
	}
	return s.Work > s.limit
}

// row returns the entries of row i of the relaxation.
func (s *Separator) row(i int32) ([]int32, []float64) {
	if m := s.p.NumRows(); i >= m {
		return s.point.Cuts[i-m].Index, s.point.Cuts[i-m].Value
	}
	return s.p.Rows.Line(i)
}

// addRow adds weight·(row i − its activity), which is zero, to the base.
func (s *Separator) addRow(i int32, weight float64) {
	index, value := s.row(i)
	if len(s.base.Index) == 0 {
		s.baseSize = 0
	}
	s.baseSize = max(s.baseSize, math.Abs(weight)*largestOf(value))
	if i < s.p.NumRows() && s.wild[i] {
		s.baseSize = math.Inf(1)
	}
	s.base.AddScaled(weight, index, value)
	s.base.Add(s.n+i, -weight)
	s.Work += int64(len(index))
}

// add adds a times variable k to the cut being built.
func (s *Separator) add(k int32, a float64) {
	if k < s.n {
		s.resultSize = max(s.resultSize, math.Abs(a))
		s.result.Add(k, a)
		return
	}
	index, value := s.row(k - s.n)
	s.resultSize = max(s.resultSize, math.Abs(a)*largestOf(value))
	s.result.AddScaled(a, index, value)
	s.Work += int64(len(index))
}

// addLiteral adds a times l to the cut being built, and returns the constant part.
func (s *Separator) addLiteral(l clique.Literal, a float64) float64 {
	s.resultSize = max(s.resultSize, math.Abs(a))
	if l.One() {
		s.result.Add(l.Col(), a)
		return 0
	}
	s.result.Add(l.Col(), -a)
	return a
}

func largestOf(values []float64) (size float64) {
	for _, v := range values {
		if v = math.Abs(v); v > size {
			size = v
		}
	}
	return size
}
