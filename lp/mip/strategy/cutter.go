package strategy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

const (
	// maxPieces is the most that one split may make.
	maxPieces = 100_000
	// Strong branching tries this many columns, each for this many iterations.
	branchCandidates, branchIterations = 32, 200
)

// A piece is the part of a model that some changes of bounds leave.
type piece struct {
	changes []change
	bound   float64 // in the minimizing sense
	last    bool    // it cannot be split
}

// A cutter splits pieces. Together the parts always hold every solution of the
// whole, even if the context ends; only parts with an infeasible relaxation are dropped.
type cutter struct {
	*relaxation
}

func (s Split) newCutter(model *lp.Model) (cutter, error) {
	if s.Pieces < 0 || s.Pieces == 1 || s.Pieces > maxPieces || s.PieceNodeLimit < 0 || s.PieceTimeLimit < 0 {
		return cutter{}, invalid("Pieces must be from 2 to %d, and the limits must not be negative", maxPieces)
	}
	for _, j := range s.Keys {
		if j < 0 || j >= len(model.Columns) {
			return cutter{}, invalid("column %d is a key, of %d columns", j, len(model.Columns))
		}
		column := &model.Columns[j]
		if lower, upper := relaxedBounds(column); !column.Integer || column.SemiContinuous || !(max(-lower, upper) < 1<<52) {
			return cutter{}, invalid("the key column %d (%q) is not a plain integer with finite bounds", j, column.Name)
		}
	}
	relaxation, err := newRelaxation(model)
	return cutter{relaxation}, err
}

// bounds returns the whole numbers between which column j lies in p.
func (c cutter) bounds(p piece, j int) (lower, upper float64) {
	for _, change := range slices.Backward(p.changes) {
		if change.Column == j {
			return change.Lower, change.Upper
		}
	}
	lower, upper = relaxedBounds(&c.model.Columns[j])
	return math.Ceil(lower - mip.Tolerance), math.Floor(upper + mip.Tolerance)
}

// branch returns the parts of p with column j at most at, and above it.
func (c cutter) branch(ctx context.Context, p piece, j int, at float64, iterations int64) [2]piece {
	lower, upper := c.bounds(p, j)
	var parts [2]piece
	for side, part := range [2]change{{j, lower, at}, {j, at + 1, upper}} {
		changes := append(slices.Clip(p.changes), part)
		parts[side] = piece{changes: changes, bound: max(p.bound, c.solve(ctx, changes, iterations).bound)}
	}
	return parts
}

func appendFeasible(pieces []piece, parts [2]piece) []piece {
	for _, part := range parts {
		if !math.IsInf(part.bound, 1) {
			pieces = append(pieces, part)
		}
	}
	return pieces
}

// enumerate splits the whole model until every key is fixed in every piece.
func (c cutter) enumerate(ctx context.Context, keys []int) ([]piece, error) {
	var fixed []piece
	for stack := []piece{{bound: math.Inf(-1)}}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		k := slices.IndexFunc(keys, func(j int) bool { lower, upper := c.bounds(p, j); return lower < upper })
		if k >= 0 && ctx.Err() == nil {
			lower, upper := c.bounds(p, keys[k])
			stack = appendFeasible(stack, c.branch(ctx, p, keys[k], math.Floor((lower+upper)/2), 0))
		} else if fixed = append(fixed, p); len(fixed) > maxPieces {
			return nil, invalid("the keys have more than %d assignments", maxPieces)
		}
	}
	return fixed, nil
}

// cut splits whole into count pieces if it can, by a partial branch and bound
// that always branches on the piece with the weakest relaxation.
func (c cutter) cut(ctx context.Context, whole piece, count int) []piece {
	// The bound of whole may come from cuts, and would hide what each branch gains.
	pieces := []piece{{changes: whole.changes, bound: math.Inf(-1)}}
	for branches := 0; len(pieces) < count && branches < 4*count && ctx.Err() == nil; branches++ {
		slices.SortStableFunc(pieces, weakerFirst)
		k := slices.IndexFunc(pieces, func(p piece) bool { return !p.last })
		if k < 0 {
			break
		}
		if parts, ok := c.strongBranch(ctx, pieces[k]); ok {
			pieces = appendFeasible(slices.Delete(pieces, k, k+1), parts)
		} else {
			pieces[k].last = true
		}
	}
	for k := range pieces {
		pieces[k].bound = max(pieces[k].bound, whole.bound)
	}
	return pieces
}

// strongBranch splits p on the column that raises both parts' bounds the most.
func (c cutter) strongBranch(ctx context.Context, p piece) (best [2]piece, ok bool) {
	own := c.solve(ctx, p.changes, 0)
	if p.bound = max(p.bound, own.bound); math.IsInf(p.bound, 1) {
		return [2]piece{p, p}, true
	}
	bestScore := -1.0
	for _, candidate := range c.candidates(p, own.values) {
		parts := c.branch(ctx, p, candidate.column, candidate.at, branchIterations)
		gain := func(side int) float64 { return min(max(parts[side].bound-p.bound, 1e-6), 1e30) }
		if score := gain(0) * gain(1); score > bestScore || !ok {
			best, bestScore, ok = parts, score, true
		}
	}
	return best, ok
}

type candidate struct {
	column       int
	at, distance float64 // where to branch, and how far the value is from whole
}

// candidates returns the most fractional integer columns that are free in p.
// There are none if values, the relaxation's solution, is missing or integral.
func (c cutter) candidates(p piece, values []float64) []candidate {
	var found []candidate
	for j, x := range values {
		column := &c.model.Columns[j]
		if distance := math.Abs(x - math.Round(x)); column.Integer && !column.SemiContinuous && distance > mip.Tolerance {
			if lower, upper := c.bounds(p, j); lower < upper {
				found = append(found, candidate{j, min(max(math.Floor(x), lower), upper-1), distance})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(b.distance, a.distance) })
	return found[:min(len(found), branchCandidates)]
}
