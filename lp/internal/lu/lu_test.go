package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func never() bool { return false }

// randomColumn has a dominant entry in row, so that a basis of them is regular.
func randomColumn(rng *rand.Rand, m, row int, density float64) []Entry {
	column := []Entry{{Index: int32(row), Value: 1}}
	for i := range m {
		if i != row && rng.Float64() < density {
			column = append(column, Entry{Index: int32(i), Value: rng.NormFloat64()})
			column[0].Value += math.Abs(column[len(column)-1].Value)
		}
	}
	return column
}

// requireSolves multiplies the results of both solves back by the basis.
func requireSolves(t *testing.T, rng *rand.Rand, f *Factors, columns [][]Entry) {
	t.Helper()
	m := len(columns)
	for _, density := range []float64{0, 1} {
		rhs := randomColumn(rng, m, rng.IntN(m), density)
		var want, x, y Vector
		for _, v := range []*Vector{&want, &x, &y} {
			v.Resize(m)
			v.Add(1, rhs)
		}
		f.Ftran(&x)
		f.Btran(&y)
		product := make([]float64, m)
		for _, p := range x.Index {
			AddScaled(product, x.Value[p], columns[p])
		}
		worst := 0.0
		for p, column := range columns {
			dot := 0.0
			for _, a := range column {
				dot += a.Value * y.Value[a.Index]
			}
			worst = max(worst, math.Abs(dot-want.Value[p]), math.Abs(product[p]-want.Value[p]))
		}
		require.Less(t, worst, 1e-8)
	}
}

// requirePair solves v along with another vector, which must come out as it does alone.
func requirePair(t *testing.T, rng *rand.Rand, f *Factors, v *Vector) {
	t.Helper()
	m := len(v.Value)
	rhs := randomColumn(rng, m, rng.IntN(m), 0.2)
	var alone, paired Vector
	for _, w := range []*Vector{&alone, &paired} {
		w.Resize(m)
		w.Add(1, rhs)
	}
	f.Ftran(&alone)
	v.density, paired.density = rng.Float64(), rng.Float64()
	f.FtranPair(v, &paired)
	for _, p := range paired.Index {
		alone.Value[p] -= paired.Value[p]
	}
	require.Less(t, math.Abs(alone.Value[largestAt(alone.Value)]), 1e-10)
}

func TestPairKernelsAgreeWithTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for count := range 25 {
		// Small integers leave no round-off.
		work, entries := make([]pair, 9), make([]Entry, count)
		for k := range work {
			work[k] = pair{float64(rng.IntN(9)), float64(rng.IntN(9))}
		}
		for at := range entries {
			entries[at] = Entry{Value: float64(rng.IntN(5) - 2), Index: rng.Int32N(9), Link: rng.Int32N(9)}
		}
		require.Equal(t, pairsDotGo(entries, work), pairsDot(entries, work))
		for step, first := range map[int]int{1: 0, -1: count - 1} {
			got, twin := slices.Clone(work), slices.Clone(work)
			sweepPairs(got, entries, step)
			sweepPairsGo(twin, entries, first, step)
			require.Equal(t, twin, got)
		}
	}
}

func TestSolvesThroughUpdatesRollbacksAndNewRows(t *testing.T) {
	var f Factors
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		m := 1 + rng.IntN(150)
		density := []float64{0.5, 2, 4, 40}[seed%4] / float64(m)
		diagonal := rng.Perm(m)
		var columns [][]Entry
		for _, row := range diagonal {
			columns = append(columns, randomColumn(rng, m, row, density))
		}
		require.True(t, f.Factorize(m, columns, never))
		requireSolves(t, rng, &f, columns)

		var v Vector
		update := func() {
			for range 10 {
				p := rng.IntN(m)
				columns[p] = randomColumn(rng, m, diagonal[p], density)
				v.Resize(m)
				f.BtranLeaving(&v, int32(p))
				v.Clear()
				v.Add(1, columns[p])
				if seed%3 == 0 {
					f.FtranEntering(&v)
				} else {
					requirePair(t, rng, &f, &v)
				}
				f.Update(int32(p), v.Value[p])
			}
			requireSolves(t, rng, &f, columns)
		}
		update()
		stamp, saved := f.Stamp(), slices.Clone(columns)
		update()
		abandoned := f.Stamp()
		require.True(t, f.Rollback(stamp))
		columns = saved
		update()
		require.False(t, f.Rollback(abandoned))

		v.Resize(m)
		v.Add(0.01, randomColumn(rng, m, 0, density))
		for _, p := range v.Index {
			columns[p] = append(columns[p], Entry{Index: int32(m), Value: v.Value[p]})
		}
		f.AppendRow(&v, -1)
		columns, diagonal, m = append(columns, []Entry{{Index: int32(m), Value: -1}}), append(diagonal, m), m+1
		update()
		require.False(t, f.Rollback(stamp))
	}
}

func TestDeficientBasisNamesARegularPart(t *testing.T) {
	var f Factors
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		m := 2 + rng.IntN(60)
		rank := 1 + rng.IntN(m-1)
		var columns [][]Entry
		for _, i := range rng.Perm(m)[:rank] {
			columns = append(columns, randomColumn(rng, m, i, []float64{0.05, 0.6}[seed%2]))
		}
		for range rng.IntN(m) {
			columns = append(columns, columns[rng.IntN(rank)])
		}
		require.False(t, f.Factorize(m, columns, never))
		var repaired [][]Entry
		for p, column := range columns {
			if f.ColumnPivoted(p) {
				repaired = append(repaired, column)
			}
		}
		require.Len(t, repaired, rank)
		for i := range m {
			if !f.RowPivoted(i) {
				repaired = append(repaired, []Entry{{Index: int32(i), Value: 1}})
			}
		}
		require.True(t, f.Factorize(m, repaired, never))
	}
}

// A ring has no singleton, and a few columns cross much of it.
func TestLongColumnsAreDeferred(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 9))
		m := 1500 + rng.IntN(500)
		columns := make([][]Entry, m)
		for p := range columns {
			columns[p] = []Entry{{Index: int32(p), Value: 1}, {Index: int32((p + 1) % m), Value: float64(1 - 2*rng.IntN(2))}}
			if p%(m/5) == 7 {
				columns[p] = randomColumn(rng, m, p, 0.3)
				columns[p] = slices.DeleteFunc(columns[p], func(a Entry) bool { return int(a.Index) == (p+1)%m })
				columns[p] = append(columns[p], Entry{Index: int32((p + 1) % m), Value: 1})
			}
		}
		var f Factors
		require.True(t, f.Factorize(m, columns, never))
		require.Positive(t, cap(f.elim.kernel.deferred))
		require.Less(t, f.Work, int64(400*m), "the work is not linear")
		requireSolves(t, rng, &f, columns)

		columns[8+m/5] = columns[7]
		require.False(t, f.Factorize(m, columns, never))
		require.Len(t, f.slots, m-1)
	}
}
