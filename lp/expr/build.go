package expr

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// Build returns the model as it stands, with its columns and rows in the order in
// which they were added. The result shares nothing with m, which can be extended
// and built again. The error lists what went wrong so far, and wraps [lp.ErrInvalid].
func (m *Model) Build() (*lp.Model, error) {
	if err := m.collectFaults(); err != nil {
		return nil, fmt.Errorf("expr: %w: %w", lp.ErrInvalid, err)
	}
	logic := lp.Model{Name: m.name, Sense: m.sense, Constant: m.objective.constant, Sets: m.sets, Indicators: m.indicators}
	model := logic.Clone()
	model.Columns, model.Rows = m.buildColumns(), make([]lp.Row, len(m.rows))
	for i, row := range m.rows {
		model.Rows[i] = row.Row
	}
	for term := range m.objective.terms {
		model.Columns[term.Index].Cost += term.Value
	}
	m.transpose(model.Columns)
	if err := model.Validate(); err != nil {
		return nil, fmt.Errorf("expr: %w", err)
	}
	return model, nil
}

func (m *Model) collectFaults() error {
	if m == nil {
		return errors.New("the model is nil")
	}
	faults := slices.Clone(m.faults)
	if more := m.faultCount - len(faults); more > 0 {
		faults = append(faults, fmt.Errorf("and %d more", more))
	}
	if err := m.fault(m.objective); err != nil {
		faults = append(faults, fmt.Errorf("the objective: %w", err))
	}
	return errors.Join(faults...)
}

func (f family) appendName(text []byte, k int) []byte {
	if text = append(text, f.name...); f.appendKey == nil {
		return text
	}
	return append(f.appendKey(append(text, '('), k), ')')
}

// namesAtOnce is how many names share one allocation.
const namesAtOnce = 1024

func (m *Model) buildColumns() []lp.Column {
	columns := make([]lp.Column, len(m.columns))
	var text []byte
	ends := make([]int, 0, min(namesAtOnce, len(columns)))
	j := 0
	for _, f := range m.families {
		for k := range f.count {
			d, column := m.columns[j], &columns[j]
			column.Lower, column.Upper, column.Integer, column.SemiContinuous = d.lower, d.upper, d.integer, d.semi
			text = f.appendName(text, k)
			if ends, j = append(ends, len(text)), j+1; len(ends) < cap(ends) && j < len(columns) {
				continue
			}
			names, start := string(text), 0
			for n, end := range ends {
				columns[j-len(ends)+n].Name, start = names[start:end], end
			}
			text, ends = text[:0], ends[:0]
		}
	}
	return columns
}

// transpose sorts the rows' entries into the columns, within one allocation.
func (m *Model) transpose(columns []lp.Column) {
	next := make([]int, len(columns)+1) // where each column's next entry goes
	for _, block := range m.entries {
		for _, e := range block {
			next[e.Index+1]++
		}
	}
	for j := range columns {
		next[j+1] += next[j]
	}
	all := make([]lp.Entry, next[len(columns)])
	for j := range columns {
		columns[j].Entries = all[next[j]:next[j+1]:next[j+1]]
	}
	i, left := -1, 0
	for _, block := range m.entries {
		for _, e := range block {
			for left == 0 {
				i++
				left = m.rows[i].size
			}
			all[next[e.Index]] = lp.Entry{Index: i, Value: e.Value}
			next[e.Index]++
			left--
		}
	}
}

// Result is what [Model.Solve] has established.
type Result struct {
	_ compat.Growable

	mip.Result
	// Duals and ReducedCosts are those of [lp.Result]. They are set for a linear
	// program that was solved to optimality, and nil for any other model.
	Duals, ReducedCosts []float64
}

// Solve builds the model and solves it: by [lp.Solve] if it is a linear program with
// no lazy rows, and otherwise by [mip.Solve]. Read the result with [Var.Value],
// [Expr.Value], [Family.NonZero] and [Row.Dual], as you would that of any other solver.
// A linear program gets one worker unless you ask for more.
func (m *Model) Solve(ctx context.Context, options mip.Options) (Result, error) {
	model, err := m.Build()
	if err != nil {
		return Result{}, err
	}
	discrete := len(m.sets) > 0 || slices.ContainsFunc(m.columns, func(d domain) bool { return d.integer || d.semi })
	if discrete || options.Lazy != nil {
		return solveMIP(ctx, model, options)
	}
	r, err := lp.Solve(ctx, model, lp.Options{Cutoff: options.Cutoff, NoPresolve: options.NoPresolve, Workers: options.Workers, Progress: options.Progress})
	result := Result{Duals: r.Duals, ReducedCosts: r.ReducedCosts}
	result.Status, result.Objective, result.Bound, result.Values, result.Iterations = r.Status, r.Objective, r.Bound, r.Values, r.Iterations
	if options.Incumbent != nil && r.Status.HasSolution() {
		options.Incumbent(slices.Clone(r.Values), r.Objective)
	}
	return result, err
}

// solveMIP adds what is wrong with a faulty row of [Lazy] to the error that it causes.
func solveMIP(ctx context.Context, model *lp.Model, options mip.Options) (Result, error) {
	fault := ""
	if lazy := options.Lazy; lazy != nil {
		options.Lazy = func(values []float64) []mip.Constraint {
			rows := lazy(values)
			if k := slices.IndexFunc(rows, func(c mip.Constraint) bool { return math.IsNaN(c.Row.Lower) }); k >= 0 {
				fault = rows[k].Row.Name
			}
			return rows
		}
	}
	result, err := mip.Solve(ctx, model, options)
	if err != nil && fault != "" {
		err = fmt.Errorf("expr: %s: %w", fault, err)
	}
	return Result{Result: result}, err
}
