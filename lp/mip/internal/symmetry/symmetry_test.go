package symmetry

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip/internal/brute"
	"github.com/gomory/gomory/lp/mip/internal/domain"
)

// cycle is the independent sets of a cycle of n vertices.
func cycle(n int) *lp.Model {
	model := &lp.Model{}
	for range n {
		model.AddColumn(lp.Binary(-1))
	}
	for j := range n {
		model.AddRow(lp.AtMost(1), lp.Entry{Index: j, Value: 1}, lp.Entry{Index: (j + 1) % n, Value: 1})
	}
	return model
}

func TestDetectFindsTheWholeGroup(t *testing.T) {
	model := cycle(7)
	g, _ := Detect(t.Context(), brute.Problem(model), 1_000_000)
	require.Equal(t, 2*7-1, g.Len(), "rotations and reflections")

	model.Columns[0].Cost = -2
	g, _ = Detect(t.Context(), brute.Problem(model), 1_000_000)
	require.Equal(t, 1, g.Len(), "the reflection through vertex 0")

	model.Columns[1].Entries[0].Value = 0.5
	g, _ = Detect(t.Context(), brute.Problem(model), 1_000_000)
	require.Nil(t, g)
}

func TestRestrictLeavesOneSolutionOfEachOrbit(t *testing.T) {
	p := brute.Problem(cycle(7))
	g, _ := Detect(t.Context(), p, 1_000_000)
	d := domain.New(p)
	var count func(path []domain.Change) int
	count = func(path []domain.Change) (leaves int) {
		j := int32(len(path))
		if g.Restrict(d, path, d.Tighten); !d.Propagate() {
			return 0
		}
		if j == p.NumCols() {
			return 1
		}
		for _, c := range []domain.Change{domain.AtMost(j, 0), domain.AtLeast(j, 1)} {
			if d.Branch(c) {
				leaves += count(append(path[:j:j], c))
			}
			d.Backtrack(int(j))
		}
		return leaves
	}
	// The empty set, one vertex, two at distance 2 or 3, and three.
	require.Equal(t, 5, count(nil))
}
