package sweep

import (
	"context"
	"math"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// Balance gives each row a share of energy, and adds to each column those of its
// rows, so that the weights exp(-energy) of every row's columns sum to about 1.
// All partitions change alike, but a column's weight now estimates its chance to
// be in one. This is Sinkhorn's scaling; it solves the linear relaxation with an
// entropy term. It returns the work done.
func Balance(ctx context.Context, a *sparse.Matrix, energy []float64, rounds int) (work int64) {
	// Single precision halves the memory that a row's columns are scattered over.
	weight := make([]float32, len(energy))
	for j, e := range energy {
		weight[j] = float32(math.Exp(-min(40, max(-40, e))))
	}
	shares := make([]float64, a.Rows())
	// The first steps are short, or the first rows would take all of the change.
	step := float64(a.Columns()) / float64(a.Nonzeros())
	for range rounds {
		for i := range int32(a.Rows()) {
			if ctx.Err() != nil {
				return work
			}
			sum := 1e-15
			for _, j := range a.Row(i) {
				sum += float64(weight[j])
			}
			share := step * math.Log(sum)
			shares[i] += share
			factor := float32(math.Exp(-share))
			for _, j := range a.Row(i) {
				// The addend keeps clear of denormal numbers, which are slow.
				weight[j] = weight[j]*factor + 1e-25
			}
		}
		step = min(1, 1.5*step)
		work += int64(a.Nonzeros() + 50*a.Rows())
	}
	for j := range energy {
		for _, i := range a.Column(int32(j)) {
			energy[j] += shares[i]
		}
	}
	return work + int64(a.Nonzeros()+20*a.Columns())
}
