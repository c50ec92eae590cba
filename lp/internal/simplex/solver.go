// Package simplex is the engine behind package lp: a revised dual and primal
// simplex method that is built to be solved, changed and solved again.
//
// It minimises cᵀx subject to Ax − r = 0 and bounds on x and on the row
// activities r. It trusts its caller: indices are in range and not repeated,
// and nothing is NaN. All that goes in and comes out is unscaled.
//
// Inside, columns and activities are just variables, numbered in order of
// creation, so that adding either kind moves nothing. The API numbers them as
// is usual: variable k < NumCols is a column, and NumCols+i the activity of row i.
package simplex

import (
	"context"
	"math"

	"github.com/gomory/gomory/lp/internal/lu"
	"github.com/gomory/gomory/lp/internal/precise"
)

const (
	// Tolerance is the violation of a bound, or of a reduced cost's sign,
	// that an optimal solution may have.
	Tolerance = 1e-7
	// tightest is the least that the primal tolerance is lowered to, so that
	// Tolerance holds after unscaling.
	tightest = 1e-10
	// Infinity is the magnitude from which a bound counts as missing.
	Infinity = 1e20
	// negligible is the magnitude below which a computed value is round-off.
	negligible = 1e-14
	// smallestPivot is the magnitude below which a tableau entry counts as zero.
	smallestPivot = 1e-9
	// doubtfulPivot is the magnitude below which a pivot is a last resort.
	doubtfulPivot = 1e-6
	// pivotMismatch is the relative difference, between a pivot computed by
	// row and by column, that shows that the factors have decayed.
	pivotMismatch = 1e-7
	// faintMismatch is the relative difference within which the two show
	// that a tiny pivot is real. Round-off agrees with itself far less well.
	faintMismatch = 1e-9
)

// Status is the outcome of a solve.
type Status int

// The outcomes.
const (
	Stopped Status = iota // by a limit or the context
	Optimal
	Infeasible
	Unbounded
	Cutoff
	Failed // round-off prevented an answer
)

// State says where a variable stands in a basis.
type State int8

// The states. AtZero is for nonbasic variables without bounds.
const (
	AtLower State = iota
	Basic
	AtUpper
	AtZero
)

// Problem is a linear program with its matrix by column: column j has the
// entries from Start[j] up to Start[j+1] of Index and Value.
type Problem struct {
	Cost, ColLower, ColUpper []float64
	RowLower, RowUpper       []float64
	Start, Index             []int32
	Value                    []float64
}

// Limits end a solve early.
type Limits struct {
	// Iterations is the most that this solve may take; 0 means no limit.
	Iterations int64
	// Cutoff, if HasCutoff, ends the solve once the optimum is proved to be
	// at least this.
	Cutoff    float64
	HasCutoff bool
	// Offset is what the caller adds to the objective. It serves only to judge
	// which errors show in the sum.
	Offset float64
	// Probe is for strong branching. It skips the final clean-up, so only
	// Bound, Estimate, Farkas and a rough Values mean anything, and it puts off
	// refactorising, so that Restore is cheap.
	Probe bool
	// Refine makes the values of a feasible point accurate to their last digits,
	// even where the objective would not show the difference.
	Refine bool
	// Workers, from 2 on, lets a solve without a basis race the interior-point method. It
	// then does not repeat exactly.
	Workers int
	// Progress, if set, is called now and then with the iterations so far.
	Progress func(iterations int64)
}

// A Solver holds a linear program, a basis and the factors of that basis.
type Solver struct {
	program
	iterate
	factors  lu.Factors
	factored bool
	byRow    rowCopy
	run      run
	scratch
	out output

	warm       bool // a solve or SetBasis has chosen the basis
	iterations int64
	work       int64
	random     uint64
}

// program is the scaled linear program. Its slices are by variable.
type program struct {
	columns            [][]lu.Entry // Index is a row, Link the entry's place in the row copy
	pool               entryPool
	scale              []float64 // a power of two: true value = scaled value × scale
	cost, lower, upper []float64
	ofColumn, ofRow    []int32 // the variable of each column and row
	nonzeros           int
	scaledAt           int // nonzeros when the scaling was computed
	crossed            int // variables whose bounds admit no value
	costSize           float64
	costSizeKnown      bool
}

// iterate is a basic solution, and the perturbed program that it is basic for.
type iterate struct {
	// By variable.
	state     []State
	position  []int32   // in the basis, or -1
	x         []float64 // of a nonbasic variable
	move      []float64 // 1 or -1: the way that a nonbasic one can go; 0 if fixed or free
	d         []float64 // the reduced cost of an active variable
	c, lo, up []float64 // the working cost and bounds

	// By position.
	basic []int32
	rows  []basicValue

	y             []float64 // by row
	dualSize      float64   // the largest magnitude in y when it was last computed
	primalSize    float64   // that in x
	basicCostSize float64   // that among the basic costs
	objective     float64   // cᵀx, kept by the dual simplex
	dualsKnown    bool      // y and d belong to the basis and c
	costsShifted  bool      // c differs from cost
}

// basicValue is what the iterations need of a basic variable, side by side.
type basicValue struct {
	x, lo, up float64
	weight    float64 // the squared norm of its row of B⁻¹
}

// violation is positive if the value is outside its bounds.
func (b *basicValue) violation() float64 { return max(b.lo-b.x, b.x-b.up) }

// violates is violation() > tolerance, and faster where it is mostly false.
func (b *basicValue) violates(tolerance float64) bool {
	return b.lo-b.x > tolerance || b.x-b.up > tolerance
}

// run is what lasts for one call of Solve.
type run struct {
	ctx                  context.Context
	limits               Limits
	firstIteration       int64
	nextPoll             int64
	stopped              bool
	primalTol, dualTol   float64
	wantedDualTol        float64
	polishUntil          int64 // the iteration at which a tightened dualTol ends, or 0
	polishEnded          bool
	primalFloor          float64 // the least that primalTol may become
	perturbation         float64 // a factor that shrinks from round to round
	proofNoise           float64 // the round-off in the last proof of infeasibility that failed
	repairs              int     // singular bases met
	rayKnown             bool
	detour               detour
	nextCutoffCheck      int64
	cutoffCheckFrequency int64
}

// scratch is reused storage, so that an iteration allocates nothing.
type scratch struct {
	rho, column, tau, extra lu.Vector
	pivotRow                []lu.Entry // Index is a variable
	sum                     []float64  // by variable; all zero between uses
	marks                   []uint64
	candidates              []candidate
	groups                  []int
	flips                   []int32
	list, deferred          []int32 // what pricing looks at, and what it has put off
	listed                  []bool
	gamma                   []float64 // the primal edge weights
	reference               []bool
	basisColumns            [][]lu.Entry
	trueCosts               []float64
	residuals               []precise.Sum
	scaleFactors            []float64 // three for each row, then one for each column
	renumber                []int32
	stop                    func() bool
}

// New returns a solver for a copy of p, with all activities basic.
func New(p *Problem) *Solver {
	m, n := len(p.RowLower), len(p.Cost)
	s := &Solver{}
	s.reserve(m, m+n)
	s.pool.current = make([]lu.Entry, 0, len(p.Index)+m)
	for j := range n {
		column := s.allocate(int(p.Start[j+1] - p.Start[j]))
		for at := p.Start[j]; at < p.Start[j+1]; at++ {
			if p.Value[at] != 0 {
				column = append(column, lu.Entry{Index: p.Index[at], Value: p.Value[at]})
			}
		}
		s.ofColumn = append(s.ofColumn, s.addVariable(p.Cost[j], p.ColLower[j], p.ColUpper[j], 1, column))
	}
	for i := range m {
		s.addActivity(p.RowLower[i], p.RowUpper[i], 1)
	}
	return s
}

// NumRows returns the number of rows.
func (s *Solver) NumRows() int { return len(s.ofRow) }

// NumCols returns the number of columns.
func (s *Solver) NumCols() int { return len(s.ofColumn) }

// Iterations returns the number of iterations of all solves so far.
func (s *Solver) Iterations() int64 { return s.iterations }

// Work returns a repeatable measure of all effort so far: about one per nonzero touched.
func (s *Solver) Work() int64 { return s.work + s.factors.Work }

// Warm reports whether a solve or SetBasis has chosen the basis.
func (s *Solver) Warm() bool { return s.warm }

// uniform returns a repeatable pseudo-random number in [0, 1).
func (s *Solver) uniform() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return float64(s.random>>11) / (1 << 53)
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
