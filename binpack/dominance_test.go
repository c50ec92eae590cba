package binpack

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
)

// tight has at most 13 copies, cut from bins that are full or nearly so, most of them
// with one piece of more than half.
func tight(random *rand.Rand) *Instance {
	capacity := []int64{24, 60, 150, 700}[random.IntN(4)]
	var sizes []int64
	for len(sizes) < 10 {
		room := capacity
		for piece := range 1 + random.IntN(3) {
			size := 1 + random.Int64N(room*2/3+1)
			if piece == 0 && random.IntN(4) > 0 {
				size = capacity/2 + random.Int64N(capacity/3)
			}
			if size < room {
				sizes, room = append(sizes, size), room-size
			}
		}
		sizes = append(sizes, max(1, min(capacity, room+[]int64{0, 0, 0, -1, 1, -3}[random.IntN(6)])))
	}
	return New(capacity, sizes...)
}

func TestDominantBinsKeepAnOptimalPacking(t *testing.T) {
	triples, byWaste := 0, 0
	for seed := range uint64(1500) {
		instance := tight(rand.New(rand.NewPCG(seed, 2)))
		s, fewest := newGrouped(instance), fewestBins(instance)
		fixed := s.dominantBins(t.Context(), fewest)
		require.Equal(t, fewest, fixed.Len()+fewestBins(s.rest(s.capacity, fixed)), "%v", instance)
		for _, batch := range fixed {
			require.LessOrEqual(t, s.load(batch.Pattern), s.capacity)
			if len(batch.Pattern) == 3 {
				triples++
			}
		}
		if fixed.Len() > s.dominantBins(t.Context(), fewest+1).Len() {
			byWaste++
		}

		got, err := Solve(t.Context(), instance, Options{Workers: 1})
		require.NoError(t, err)
		require.Equal(t, lp.Optimal, got.Status)
		require.Equal(t, float64(fewest), got.Objective, "%v", instance)
	}
	assert.Greater(t, triples, 100)
	assert.Greater(t, byWaste, 100)
}

// What is fixed in the hope of too few bins may cost one, which the proof must not keep.
func TestAFailedHopeProvesOneBinMore(t *testing.T) {
	misled := 0
	for seed := range uint64(3000) {
		instance := tight(rand.New(rand.NewPCG(seed, 3)))
		s := newGrouped(instance)
		r, hope := newRecord(Options{Workers: 1}), s.lowerBound()-int64(seed%2)
		fixed := s.dominantBins(t.Context(), hope)
		require.NoError(t, s.packRest(t.Context(), r, fixed, hope))
		fewest := fewestBins(instance)
		require.Equal(t, min(fewest, hope+1), r.lower(), "%v", instance)
		require.NoError(t, faultOf(instance, s.assign(instance, r.State().Best)))
		if int64(r.State().Cost) > fewest {
			misled++
		}
	}
	assert.Positive(t, misled)
}

func TestSumsAcrossWords(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for range 3000 {
		r, sums := reduction{grouped: &grouped{}}, map[int64]bool{0: true}
		most := 1 + random.Int64N(400)
		least := max(1, most-random.Int64N(1<<random.IntN(9)))
		for kind := range 1 + random.IntN(4) {
			size, copies := 1+random.Int64N(most), 1+random.Int64N(5)
			r.sizes, r.left, r.small = append(r.sizes, size), append(r.left, copies), append(r.small, kind)
			for range copies {
				for sum := most - size; sum >= 0; sum-- {
					sums[sum+size] = sums[sum+size] || sums[sum]
				}
			}
		}
		want := false
		for sum := least; sum <= most; sum++ {
			want = want || sums[sum]
		}
		require.Equal(t, want, r.reaches(r.small, nil, least, most), "%v × %v in %d to %d", r.sizes, r.left, least, most)
	}
}
