package lu

import "github.com/gomory/gomory/lp/internal/buffer"

// A Vector is dense storage with a list of the places that may be nonzero.
// A solve accepts a list with repeats, and leaves one without.
type Vector struct {
	Value []float64
	Index []int32

	// density is a running mean over the results that the vector has held,
	// from which a solve guesses whether to track nonzeros.
	density float64
}

// sparseBelow is the density up to which tracking nonzeros beats a full scan.
const sparseBelow = 0.15

// Resize makes v the zero vector of length n.
func (v *Vector) Resize(n int) {
	v.Value = buffer.Filled(v.Value, n, 0)
	v.Index = buffer.Resize(v.Index, n)[:0]
}

// Clear makes v zero.
func (v *Vector) Clear() {
	if 4*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Add adds factor times the sparse line entries to v.
func (v *Vector) Add(factor float64, entries []Entry) {
	for _, e := range entries {
		if v.Value[e.Index] == 0 {
			v.Index = append(v.Index, e.Index)
		}
		v.Value[e.Index] += factor * e.Value
	}
}

// Set sets an element that is zero.
func (v *Vector) Set(i int32, value float64) {
	v.Value[i] = value
	v.Index = append(v.Index, i)
}

// Reindex rebuilds the list after direct writes to Value.
func (v *Vector) Reindex() {
	v.Index = v.Index[:0]
	for i, x := range v.Value {
		if x != 0 {
			v.Index = append(v.Index, int32(i))
		}
	}
}

// SquaredNorm returns the sum of squares of a solve's result.
func (v *Vector) SquaredNorm() float64 {
	sum := 0.0
	for _, i := range v.Index {
		sum += v.Value[i] * v.Value[i]
	}
	return sum
}

func (v *Vector) expectSparse() bool {
	return v.density < sparseBelow && float64(len(v.Index)) < sparseBelow*float64(len(v.Value))
}

func (v *Vector) recordDensity() {
	v.density += 0.1 * (float64(len(v.Index))/float64(len(v.Value)+1) - v.density)
}
