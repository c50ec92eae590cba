package relax

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/brute"
	"github.com/gomory/gomory/lp/mip/internal/cuts"
	"github.com/gomory/gomory/lp/mip/internal/domain"
	"github.com/gomory/gomory/lp/mip/internal/problem"
)

// withRowsAsCuts returns the relaxation of p, in which every other row is a cut.
func withRowsAsCuts(p *problem.Problem) *LP {
	rest := *p
	rest.RowLower, rest.RowUpper = append([]float64(nil), p.RowLower...), append([]float64(nil), p.RowUpper...)
	var held []*cuts.Cut
	for i := int32(1); i < p.NumRows(); i += 2 {
		held = append(held, cuts.FromRow(p, p.Row(i))...)
		rest.RowLower[i], rest.RowUpper[i] = math.Inf(-1), math.Inf(1)
	}
	l := New(&rest, domain.New(&rest))
	for _, c := range held {
		l.AddCut(c, false)
	}
	return l
}

func TestPenaltiesBoundEverySolutionOfAChild(t *testing.T) {
	tight := 0
	for seed := range uint64(800) {
		model := brute.Generate(seed)
		l := withRowsAsCuts(brute.Problem(model))
		if l.Optimize(t.Context(), math.Inf(1), simplex.Limits{}) != simplex.Optimal {
			continue
		}
		fractional := l.Fractional(nil, l.Values())
		if len(fractional) == 0 {
			continue
		}
		solutions, _ := brute.Solutions(model)
		var penalties Penalties
		penalties.Load(l)
		for _, j := range fractional {
			rises := penalties.Of(j, [2]float64{})
			require.Equal(t, rises, penalties.Of(j, [2]float64{0.999 * rises[0], 0.999 * rises[1]}), "seed %d", seed)
			for _, x := range solutions {
				rise := rises[0]
				if x[j] > l.Values()[j] {
					rise = rises[1]
				}
				excess := model.Objective(x) - l.Value()
				require.LessOrEqual(t, rise, excess+1e-9, "seed %d, column %d", seed, j)
				if rise > 0.01 && rise > excess-1e-3 {
					tight++
				}
			}
		}
	}
	require.Greater(t, tight, 50, "too few penalties are exact")
}

func TestRemoveLongerKeepsShortAndPermanentRows(t *testing.T) {
	p := brute.Problem(brute.Generate(1))
	l := New(p, domain.New(p))
	short := cuts.NewCut(p, []int32{0, 1}, []float64{1, 1}, 1)
	long := func() *cuts.Cut { return cuts.NewCut(p, []int32{0, 1, 2}, []float64{1, 1, 1}, 2) }
	lazy := long()
	l.AddCut(long(), false)
	l.AddCut(short, false)
	l.AddCut(lazy, true)
	l.RemoveLonger(2)
	require.Equal(t, []*cuts.Cut{short, lazy}, l.Cuts)
	require.Equal(t, int(p.NumRows())+2, l.NumRows())
}
