package setpart

import (
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart/internal/lagrange"
	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Relax solves the linear relaxation of the instance with package colgen and an
// [Oracle], starting from Lagrangian duals. The result's Objective and Bound
// include the instance's constant, and its Columns have their index as Value.
// Continuous columns are among them, with their value as Weight.
func Relax(ctx context.Context, in *Instance, options colgen.Options) (colgen.Result[int], error) {
	if err := in.validate(); err != nil {
		return colgen.Result[int]{}, err
	}
	if len(in.sides)+len(in.continuous) > 0 {
		return relaxSides(ctx, in, options)
	}
	if !in.plain() {
		return relaxFixed(ctx, in, options)
	}
	a, sign := in.matrix, in.sense.Sign()
	// The driver has no constant, and no upper bounds on generated columns. A
	// column that would run away without one is at 1 in every optimal solution.
	taken := runaways(a)
	constant := in.constant + sign*a.Sum(taken)
	rest := sparse.Part{Matrix: a}
	if len(taken) > 0 {
		rest = a.Rest(context.WithoutCancel(ctx), taken)
	}
	problem := master(ctx, &Instance{matrix: rest.Matrix, sense: in.sense})
	if constant != 0 {
		problem.Static, problem.MinCost = []lp.Column{{Cost: constant, Lower: 1, Upper: 1}}, 0
	}
	result, err := colgen.Relax(ctx, problem, options)
	result.Values = nil
	if err == nil && len(taken) > 0 {
		in.restore(&result, rest, taken)
	}
	return result, err
}

// relaxFixed relaxes what the fixed columns and the Empty rows leave.
func relaxFixed(ctx context.Context, in *Instance, options colgen.Options) (colgen.Result[int], error) {
	rest, part, broken := in.unfixed()
	if broken != nil {
		worst := in.outward(math.Inf(1))
		return colgen.Result[int]{Status: lp.Infeasible, Objective: worst, Bound: worst, RootBound: worst, Ending: colgen.Converged}, nil
	}
	result, err := Relax(ctx, rest, options)
	if err == nil {
		in.restore(&result, part, in.taken)
	}
	return result, err
}

// relaxSides relaxes an instance with side rows. The columns whose bounds matter are
// static ones of the master, and the oracle prices the others.
func relaxSides(ctx context.Context, in *Instance, options colgen.Options) (colgen.Result[int], error) {
	priced := *in
	priced.taken, priced.barred, priced.continuous = nil, nil, nil
	problem := colgen.Problem[int]{Sense: in.sense, Rows: in.rows(), Subproblems: []colgen.Subproblem[int]{{Oracle: Oracle{Instance: &priced}}}}
	var static []int32
	addStatic := func(j int32, lower, upper float64) {
		column := in.generated(j, nil)
		problem.Static = append(problem.Static, lp.Column{Cost: column.Cost, Lower: lower, Upper: upper, Entries: column.Entries})
		static = append(static, j)
	}
	for _, c := range in.continuous {
		addStatic(c.column, c.lower, c.upper)
	}
	for _, j := range in.taken {
		addStatic(j, 1, 1)
	}
	for j := range int32(in.NumColumns()) {
		if (in.matrix.Cost[j] < 0 || in.welcome(in.termsOf(j), 1)) && in.open(j) && !slices.ContainsFunc(in.matrix.Column(j), in.matrix.Exclusive) {
			addStatic(j, 0, 1)
		}
	}
	priced.barred = slices.Sorted(slices.Values(slices.Concat(static, in.barred)))
	problem.Static = append(problem.Static, lp.Column{Cost: in.constant, Lower: 1, Upper: 1})
	if _, part, broken := in.unfixed(); broken == nil {
		_, start := favorites(ctx, part.Matrix)
		for _, j := range sparse.Gather(part.ColumnOf, start) {
			if priced.open(j) {
				problem.Start = append(problem.Start, in.generated(j, nil))
			}
		}
	}
	result, err := colgen.Relax(ctx, problem, options)
	for k, value := range result.Values {
		if k < len(static) && value != 0 {
			result.Columns = append(result.Columns, colgen.Weighted[int]{Column: in.generated(static[k], nil), Weight: value})
		}
	}
	result.Values = nil
	return result, err
}

// favorites returns Lagrangian duals, and a few columns for each row that they favour.
func favorites(ctx context.Context, a *sparse.Matrix) (duals []float64, columns []int32) {
	const rounds, perRow = 6, 4
	duals = lagrange.Sift(ctx, a, lagrange.Start(a), rounds).Rows
	return duals, lagrange.Core(ctx, a, a.ReducedCosts(nil, duals), perRow*a.Rows())
}

// runaways returns the columns that earn money and have only covering rows.
func runaways(a *sparse.Matrix) (columns []int32) {
	for j, cost := range a.Cost {
		if cost < 0 && !slices.ContainsFunc(a.Column(int32(j)), a.Exclusive) {
			columns = append(columns, int32(j))
		}
	}
	return columns
}

// master returns the instance as a problem for the driver. Smoothing starts from
// Lagrangian duals, and the master from the columns that they favour.
func master(ctx context.Context, in *Instance) colgen.Problem[int] {
	a, sign := in.matrix, in.sense.Sign()
	problem := colgen.Problem[int]{Sense: in.sense, Subproblems: []colgen.Subproblem[int]{{Oracle: Oracle{Instance: in}}}}
	duals, start := favorites(ctx, a)
	for i, kind := range a.Kind {
		problem.Rows = append(problem.Rows, kind.Row())
		problem.StartDuals = append(problem.StartDuals, sign*min(costLimit/2, max(-costLimit/2, duals[i])))
	}
	for _, j := range start {
		problem.Start = append(problem.Start, in.generated(j, nil))
	}
	// Farley's bound divides the duals' rounding errors, which go with the greatest
	// cost, by the least.
	if in.sense == lp.Minimize && a.Columns() > 0 && slices.Min(a.Cost) > 1e-7*slices.Max(a.Cost) {
		problem.MinCost = max(0, slices.Min(a.Cost))
	}
	return problem
}

// restore turns a result for rest into one for the instance.
func (in *Instance) restore(result *colgen.Result[int], rest sparse.Part, taken []int32) {
	for k, c := range result.Columns {
		result.Columns[k].Column = in.generated(rest.ColumnOf[c.Value], nil)
	}
	for k, c := range result.Generated {
		result.Generated[k] = in.generated(rest.ColumnOf[c.Value], nil)
	}
	for _, j := range taken {
		if result.Status.HasSolution() {
			result.Columns = append(result.Columns, colgen.Weighted[int]{Column: in.generated(j, nil), Weight: 1})
		}
	}
	if result.Duals != nil {
		duals := make([]float64, in.NumRows())
		for k, i := range rest.RowOf {
			duals[i] = result.Duals[k]
		}
		result.Duals = duals
	}
}
