package search

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/network/internal/anneal"
	"github.com/gomory/gomory/network/internal/graph/graphtest"
	"github.com/gomory/gomory/network/internal/record"
)

// relaxed returns a search that has a design and an unfinished tree.
func relaxed(t *testing.T) *search {
	t.Helper()
	p := graphtest.Random(1, 14, 70, 60, 6)
	s := &search{Record: record.New(p, record.Options{Workers: 1, Solver: mip.SolverFunc(mip.Solve)}, func() {}), movers: []*anneal.Mover{anneal.NewMover(p, 1)}}
	require.NoError(t, s.begin(t.Context()))
	require.NoError(t, s.relax(t.Context()))
	s.prover.advance(t.Context(), false)
	require.NoError(t, s.prover.work(t.Context(), 0))
	require.NotNil(t, s.prover.tree.Design())
	return s
}

func TestScoutsTakeOnlyWhatARunCanSpare(t *testing.T) {
	s := relaxed(t)
	shipments := int64(len(s.Shipments) + 10)
	for _, each := range []int64{1, ampleTries, 4 * ampleTries, 1e6} {
		whole := each * shipments
		e := s.newEpoch(anneal.Allowance{Tries: whole}, anneal.Allowance{Tries: whole}, 1)
		e.planScouts()
		assert.Equal(t, each > ampleTries, e.scouting.perRun > 0, each)
		assert.GreaterOrEqual(t, e.run.Tries, min(whole, ampleTries*shipments), each)
		assert.InDelta(t, whole, e.run.Tries+int64(e.scouting.perRun)*e.scouting.length.Tries, mostScouts+1, each)
	}
}

func TestScoutsAreChargedAndJoinThePopulation(t *testing.T) {
	s := relaxed(t)
	e := s.newEpoch(anneal.Allowance{Tries: 1e6}, anneal.Allowance{Tries: 1e5}, 40)
	e.members, e.scouting = nil, scouting{3, anneal.Allowance{Tries: 5000}}
	require.NoError(t, e.scout(t.Context(), 0, s.movers[0].Random()))
	assert.Equal(t, int64(15_000), e.spent)
	e.length.Tries = 22_000
	require.NoError(t, e.scout(t.Context(), 0, s.movers[0].Random()))
	assert.Equal(t, int64(20_000), e.spent, "only one more fits")
	require.NotEmpty(t, e.members)
	for _, m := range e.members {
		assert.True(t, s.Appraise(m.Clone()))
	}
}
