package tree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/mip/internal/domain"
)

func TestForkKeepsItsFixingsAndReleasesItsBasis(t *testing.T) {
	fixings := []domain.Change{domain.AtMost(70_000, -3), domain.AtLeast(0, 1e9)}
	f := Node{}.Split(fixings, "basis")
	f.Col, f.Value = 4, -1.25
	lower, upper := Node{f, 0}, Node{f, 1}
	require.Equal(t, fixings, slices.Collect(f.Fixings))
	require.Equal(t, domain.AtMost(4, -2), lower.Change())
	require.Equal(t, domain.AtLeast(4, -1), upper.Change())
	require.Equal(t, upper, Node{Fork: upper.Split(nil, "")}.Parent())
	require.Equal(t, "basis", lower.TakeBasis())
	require.Equal(t, "basis", upper.TakeBasis())
	require.Empty(t, f.basis)
}

func TestQueueHandsOutEachUsefulNodeOnce(t *testing.T) {
	for order := Hybrid; order <= DepthFirst; order++ {
		q, random := NewQueue(order, 1, 0), rand.New(rand.NewPCG(1, 1))
		var nodes []Node
		for parent := (Node{}); len(nodes) < 3000; parent = nodes[random.IntN(len(nodes))] {
			f := parent.Split(nil, "")
			f.Bound, f.Estimate = [2]float64{random.Float64(), random.Float64()}, [2]float64{random.Float64(), random.Float64()}
			nodes = append(nodes, Node{f, 0}, Node{f, 1})
		}
		q.Release(0, nodes)
		left := map[Node]bool{}
		for _, n := range nodes {
			if n.LowerBound() <= 0.1 {
				left[n] = true
			}
		}
		for n, ok := q.Take(0, 0.1); ok; n, ok = q.Take(0, 0.1) {
			require.True(t, left[n])
			lowest := math.Inf(1)
			for other := range left {
				lowest = min(lowest, other.LowerBound())
				if order == BestBound && other.LowerBound() < n.LowerBound() || order == DepthFirst && other.Depth() > n.Depth() ||
					order == BestEstimate && other.Estimate[other.Side] < n.Estimate[n.Side] {
					t.Fatalf("order %d passes over a better node", order)
				}
			}
			bound, _ := q.State()
			require.InDelta(t, lowest, bound, 0, "the bound counts the node in hand")
			delete(left, n)
			q.Release(0, nil)
		}
		require.Empty(t, left)
	}
}
