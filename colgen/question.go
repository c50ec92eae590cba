package colgen

import (
	"slices"

	"github.com/gomory/gomory/lp"
)

// A question is the part of Duals that all subproblems share.
type question[T any] struct {
	Duals[T]
	duals []float64 // of all rows
	tilt  float64
}

func (d *driver[T]) question(duals []float64) question[T] {
	listed := d.listedRows(len(duals))
	q := question[T]{duals: duals, tilt: d.tiltSize(duals)}
	q.Duals = Duals[T]{Rows: duals[:listed:listed], Sense: d.problem.Sense, Ray: d.elastic.ray > 0, Fixed: d.path.activity}
	q.Workers = max(1, d.pricers()/max(1, len(d.oracles)))
	if d.tilt.rows != nil {
		q.Rows = slices.Clone(q.Rows)
		for i, coefficient := range d.tilt.rows {
			q.Rows[i] -= d.sign * q.tilt * coefficient
		}
	}
	for _, s := range d.path.steps {
		switch decision := s.decision.(type) {
		case nil, *variableBound[T], variableFilter[T]:
		case pairDecision[T]:
			q.Pairs = append(q.Pairs, decision.Pair)
		default:
			q.Decisions = append(q.Decisions, decision)
		}
	}
	for _, row := range d.rows[d.permanent:] {
		dual := CutDual[T]{row.cut, duals[row.index]}
		if dual.Dual == 0 {
			continue
		}
		if _, ok := row.cut.(*variableBound[T]); ok {
			q.variableRows = append(q.variableRows, dual)
		} else {
			q.Cuts = append(q.Cuts, dual)
		}
	}
	return q
}

// address completes a question for subproblem k. The oracle's reduced cost of a
// proper column, plus shift, is the true one.
func (d *driver[T]) address(q question[T], k int) (duals Duals[T], shift float64) {
	duals = q.Duals
	duals.Subproblem, duals.Reduction, duals.variableRows = k, d.path.reduction(k), nil
	for _, row := range q.variableRows {
		if bound, ok := row.Cut.(*variableBound[T]); ok && bound.subproblem == k {
			duals.variableRows = append(duals.variableRows, row)
			duals.Variables = append(duals.Variables, lp.Entry{Index: bound.index, Value: row.Dual})
		}
	}
	if d.tilt.subproblems != nil {
		own, factor := &d.tilt.subproblems[k], -d.sign*q.tilt
		if own.rows != nil {
			duals.Rows = slices.Clone(duals.Rows)
		}
		for _, e := range own.rows {
			duals.Rows[e.Index] += factor * e.Value
		}
		for _, e := range own.variables {
			variable := &variableBound[T]{rule: d.tiltRule, subproblem: k, index: e.Index}
			duals.variableRows = append(duals.variableRows, CutDual[T]{variable, factor * e.Value})
			duals.Variables = append(duals.Variables, lp.Entry{Index: e.Index, Value: factor * e.Value})
		}
		shift = q.tilt * own.constant
	}
	duals.Variables = canonical(duals.Variables)
	duals.Threshold = d.sign * (d.threshold(k, q.duals) - shift)
	return duals, shift
}

// threshold is the dual of the row of subproblem k's Min and Max.
func (d *driver[T]) threshold(k int, duals []float64) float64 {
	if i := d.limitRow[k]; i >= 0 {
		return d.sign * duals[i]
	}
	return 0
}
