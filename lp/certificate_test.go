package lp_test

import (
	"errors"
	"fmt"
	"math"

	"github.com/gomory/gomory/lp"
)

const checkTolerance = 1e-6

// certify checks a final result against the model alone: an optimum by duality,
// and the other statuses by their certificates.
func certify(model *lp.Model, r lp.Result) error {
	switch r.Status {
	case lp.Optimal:
		return errors.Join(model.Verify(r.Values, checkTolerance), certifyDuals(model, r), certifyBasis(model, r))
	case lp.Infeasible:
		return certifyFarkas(model, r.Farkas)
	case lp.Unbounded:
		return errors.Join(model.Verify(r.Values, checkTolerance), certifyRay(model, r.Ray))
	case lp.Unknown, lp.Feasible, lp.Cutoff:
	}
	return fmt.Errorf("the status %v is not final", r.Status)
}

// least returns the least that rate·x can be for x in [lower, upper], with a
// rate up to noise taken for zero where that would be -∞.
func least(rate, lower, upper, noise float64) float64 {
	bound := lower
	if rate < 0 {
		bound = upper
	}
	if math.IsInf(bound, 0) && math.Abs(rate) <= noise {
		return 0
	}
	return rate * bound
}

func product(entries []lp.Entry, y []float64) (sum float64) {
	for _, e := range entries {
		sum += e.Value * y[e.Index]
	}
	return sum
}

func certifyDuals(model *lp.Model, r lp.Result) error {
	sign := model.Sense.Sign()
	dual := sign * model.Constant
	for i, row := range model.Rows {
		dual += least(sign*r.Duals[i], row.Lower, row.Upper, checkTolerance)
	}
	for j, column := range model.Columns {
		d := column.Cost - product(column.Entries, r.Duals)
		if math.Abs(d-r.ReducedCosts[j]) > checkTolerance*(1+math.Abs(column.Cost)) {
			return fmt.Errorf("column %d has the reduced cost %g, not %g", j, d, r.ReducedCosts[j])
		}
		dual += least(sign*d, column.Lower, column.Upper, checkTolerance)
	}
	for _, value := range []float64{sign * dual, r.Bound, model.Objective(r.Values)} {
		if !(math.Abs(value-r.Objective) <= checkTolerance*(1+math.Abs(r.Objective))) {
			return fmt.Errorf("the objective %g differs from the dual %g, the bound %g or its values", r.Objective, sign*dual, r.Bound)
		}
	}
	return nil
}

func certifyBasis(model *lp.Model, r lp.Result) error {
	basic := 0
	holds := func(status lp.BasisStatus, x, lower, upper float64) bool {
		if status == lp.Basic {
			basic++
			return true
		}
		return x == map[lp.BasisStatus]float64{lp.AtLower: lower, lp.AtUpper: upper}[status]
	}
	for j, column := range model.Columns {
		if !holds(r.Basis.Columns[j], r.Values[j], column.Lower, column.Upper) {
			return fmt.Errorf("column %d is not where the basis says", j)
		}
	}
	for i, row := range model.Rows {
		if !holds(r.Basis.Rows[i], r.Activities[i], row.Lower, row.Upper) {
			return fmt.Errorf("row %d is not where the basis says", i)
		}
	}
	if basic != len(model.Rows) {
		return fmt.Errorf("%d basic variables for %d rows", basic, len(model.Rows))
	}
	return nil
}

func certifyFarkas(model *lp.Model, y []float64) error {
	if len(y) != len(model.Rows) {
		return errors.New("there is no certificate")
	}
	margin := 0.0
	for i, row := range model.Rows {
		margin += least(y[i], row.Lower, row.Upper, 0)
	}
	for _, column := range model.Columns {
		margin += least(-product(column.Entries, y), column.Lower, column.Upper, 1e-8)
	}
	if !(margin > 0) {
		return fmt.Errorf("the certificate has the margin %g", margin)
	}
	return nil
}

func certifyRay(model *lp.Model, ray []float64) error {
	cone := model.Clone()
	recede := func(bound *float64) {
		if !math.IsInf(*bound, 0) {
			*bound = 0
		}
	}
	for i := range cone.Rows {
		recede(&cone.Rows[i].Lower)
		recede(&cone.Rows[i].Upper)
	}
	for j := range cone.Columns {
		recede(&cone.Columns[j].Lower)
		recede(&cone.Columns[j].Upper)
	}
	if slope := model.Sense.Sign() * (model.Objective(ray) - model.Constant); !(slope < 0) {
		return fmt.Errorf("the ray has the slope %g", slope)
	}
	return cone.Verify(ray, 1e-8)
}
