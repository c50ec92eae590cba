package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip/internal/brute"
)

func TestWanderingLeavesAPoorSolution(t *testing.T) {
	// Each row has a dear column to itself; the start takes all of those.
	const rows, columns = 30, 300
	random, model, start := rand.New(rand.NewPCG(1, 2)), &lp.Model{}, make([]float64, rows+columns)
	for i := range rows {
		model.AddColumn(lp.Binary(10, lp.Entry{Index: model.AddRow(lp.AtLeast(1)), Value: 1}))
		start[i] = 1
	}
	for range columns {
		column := lp.Binary(10 + random.Float64())
		for _, i := range random.Perm(rows)[:4] {
			column.Entries = append(column.Entries, lp.Entry{Index: i, Value: 1})
		}
		model.AddColumn(column)
	}
	p := brute.Problem(model)
	s := &solve{Config: Config{Workers: 1, Cutoff: math.Inf(1), Heuristics: 0.3}, ctx: t.Context(), input: p, random: random, record: newRecord()}
	require.Equal(t, accepted, s.offer(start))
	w := newRun(s, stage{p: p}).newWorker()
	require.Equal(t, proceeding, w.firstRelaxation())
	w.setGuide()

	require.True(t, w.wander())
	require.NoError(t, model.Verify(s.best, 1e-6))
	require.Less(t, s.objective, 100.0, "nine columns can cover all rows")
}
