package strategy

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// Split cuts the top of the search tree into pieces, and solves each as a model
// of its own, with its own presolve and cuts, which are stronger for the columns
// that the piece has fixed. A piece that is not solved within its limit is split
// again. The piece with the weakest bound goes first, with all the workers.
type Split struct {
	_ compat.Growable

	// Solver solves the pieces; nil means [mip.Solve].
	Solver mip.Solver
	// Pieces is how many pieces one split makes, by strong branching. 0 means 4,
	// and 16 for [Split.WritePieces].
	Pieces int
	// Keys, if any, are integer columns with finite bounds. The first split then
	// makes one piece for each assignment to them that the relaxation allows.
	Keys []int
	// PieceTimeLimit and PieceNodeLimit limit the solve of one piece, unless 0. If both
	// are 0, a piece gets 5,000 nodes.
	PieceTimeLimit time.Duration
	PieceNodeLimit int64
}

const (
	defaultPieces     = 4
	defaultPieceNodes = 5000
)

// Solve implements [mip.Solver].
func (s Split) Solve(ctx context.Context, model *lp.Model, options mip.Options) (mip.Result, error) {
	return execute(ctx, s.Solver, model, options, func(ctx context.Context, r *run) error {
		cutter, err := s.newCutter(model)
		if err != nil {
			return err
		}
		open, err := cutter.enumerate(ctx, s.Keys)
		if err != nil {
			return err
		}
		closed := math.Inf(1) // the weakest bound of the pieces that are done
		for {
			slices.SortStableFunc(open, weakerFirst)
			r.Raise(min(closed, weakest(open)))
			if len(open) == 0 || r.over(ctx) {
				return nil
			}
			next := open[0]
			open = open[1:]
			done, err := s.solvePiece(ctx, r, &next, min(closed, weakest(open)))
			switch {
			case err != nil:
				return err
			case done:
				closed = min(closed, next.bound)
			default:
				open = append(open, cutter.cut(ctx, next, cmp.Or(s.Pieces, defaultPieces))...)
			}
		}
	})
}

// solvePiece raises the piece's bound, and reports whether it needs no more work.
func (s Split) solvePiece(ctx context.Context, r *run, p *piece, elsewhere float64) (done bool, err error) {
	if r.Closes(p.bound) {
		return true, nil
	}
	t := task{stage: "split", model: changed(r.model, p.changes), options: r.options, elsewhere: elsewhere}
	limited := ctx
	if !p.last {
		if t.options.NodeLimit = s.PieceNodeLimit; s.PieceTimeLimit > 0 {
			var cancel context.CancelFunc
			limited, cancel = context.WithTimeout(ctx, s.PieceTimeLimit)
			defer cancel()
		} else if s.PieceNodeLimit == 0 {
			t.options.NodeLimit = defaultPieceNodes
		}
	}
	bound, status, err := r.restrict(limited, t)
	p.bound = max(p.bound, bound)
	return p.last || status == lp.Optimal || r.Closes(p.bound), err
}

func weakerFirst(a, b piece) int { return cmp.Compare(a.bound, b.bound) }

// weakest returns the first bound of sorted pieces.
func weakest(pieces []piece) float64 {
	if len(pieces) == 0 {
		return math.Inf(1)
	}
	return pieces[0].bound
}
