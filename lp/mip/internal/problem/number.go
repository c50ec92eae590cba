package problem

import (
	"math"
	"slices"
	"sync/atomic"
)

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return x-x == 0 }

// Fractional reports whether x is further than Feasibility from a whole number.
func Fractional(x float64) bool { return math.Abs(x-math.RoundToEven(x)) > Feasibility }

// Whole reports whether x is a whole number but for rounding error.
func Whole(x float64) bool { return math.Abs(x-math.RoundToEven(x)) <= 1e-11 }

// Floor rounds x down, unless it is within Feasibility of the next whole number.
func Floor(x float64) float64 { return math.Floor(x + Feasibility) }

// Ceil rounds x up, unless it is within Feasibility of the last whole number.
func Ceil(x float64) float64 { return math.Ceil(x-Feasibility) + 0 } // adding 0 turns -0 into 0

// Dot returns the product of a sparse vector with x.
func Dot(index []int32, value, x []float64) float64 {
	sum := 0.0
	value = value[:len(index)]
	for k, j := range index {
		sum += value[k] * x[j]
	}
	return sum
}

// IntegralScale returns the least positive factor that makes all values whole,
// or 0 if there are no values or that takes a common denominator above limit.
func IntegralScale(values []float64, limit float64) float64 {
	scale := 1.0
	for _, v := range values {
		if scale *= denominator(math.Abs(v)*scale, limit/scale); scale == 0 {
			return 0
		}
	}
	var divisor int64
	for _, v := range values {
		scaled := math.Abs(v) * scale
		if scaled > 1e12 || !nearlyWhole(scaled) {
			return 0
		}
		for n := int64(math.Round(scaled)); n != 0 && divisor != 1; {
			divisor, n = n, divisor%n
		}
	}
	if divisor == 0 {
		return 0
	}
	return scale / float64(divisor)
}

// nearlyWhole is true if x ≥ 0 is a positive whole number but for the error of
// a few operations.
func nearlyWhole(x float64) bool { return math.Abs(x-math.RoundToEven(x)) <= 1e-13*x }

// denominator expands x as a continued fraction until a multiple of it is
// whole. It returns 0 if that takes a factor above limit.
func denominator(x, limit float64) float64 {
	previous, q, rest := 0.0, 1.0, x
	for q <= limit {
		if nearlyWhole(q * x) {
			return q
		}
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, math.Floor(rest)*q+previous
	}
	return 0
}

// A Sum adds up sparse vectors.
type Sum struct {
	// Index lists the positions that were added to, and Dense has their values.
	Index  []int32
	Dense  []float64
	listed []bool
}

// NewSum returns the zero vector of length n.
func NewSum(n int32) *Sum { return &Sum{Dense: make([]float64, n), listed: make([]bool, n)} }

// Add adds v at position j.
func (s *Sum) Add(j int32, v float64) {
	if !s.listed[j] {
		s.listed[j] = true
		s.Index = append(s.Index, j)
	}
	s.Dense[j] += v
}

// AddScaled adds factor times a sparse vector.
func (s *Sum) AddScaled(factor float64, index []int32, value []float64) {
	value = value[:len(index)]
	for k, j := range index {
		s.Add(j, factor*value[k])
	}
}

// Clear makes the sum zero.
func (s *Sum) Clear() {
	for _, j := range s.Index {
		s.Dense[j], s.listed[j] = 0, false
	}
	s.Index = s.Index[:0]
}

// Compact forgets the entries whose magnitude is at most tiny.
func (s *Sum) Compact(tiny float64) {
	kept := s.Index[:0]
	for _, j := range s.Index {
		if math.Abs(s.Dense[j]) > tiny {
			kept = append(kept, j)
		} else {
			s.Dense[j], s.listed[j] = 0, false
		}
	}
	s.Index = kept
}

// Gather appends the entries of magnitude above tiny to index and value.
func (s *Sum) Gather(index []int32, value []float64, tiny float64) ([]int32, []float64) {
	for _, j := range s.Index {
		if v := s.Dense[j]; math.Abs(v) > tiny {
			index, value = append(index, j), append(value, v)
		}
	}
	return index, value
}

// Mix folds v into the hash h.
func Mix(h, v uint64) uint64 {
	h = (h ^ v) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}

// HashEntry hashes one entry of a line. Values that differ by rounding error
// nearly always hash alike, and the sum over a line ignores its order.
func HashEntry(index int32, value float64) uint64 {
	return Mix(Mix(1, uint64(index)), uint64(math.Float32bits(float32(value))))
}

// A SharedFloat is a number that goroutines read and write without a lock.
type SharedFloat struct{ bits atomic.Uint64 }

// Load returns the number.
func (f *SharedFloat) Load() float64 { return math.Float64frombits(f.bits.Load()) }

// Store sets the number.
func (f *SharedFloat) Store(v float64) { f.bits.Store(math.Float64bits(v)) }

// Descending orders two indices by their falling keys, and on a tie by index.
func Descending(a, b float64, i, j int32) int {
	switch {
	case a > b:
		return -1
	case a < b:
		return 1
	}
	return int(i - j)
}

// SortByKey sorts indices by falling key.
func SortByKey(indices []int32, key []float64) {
	slices.SortFunc(indices, func(i, j int32) int { return Descending(key[i], key[j], i, j) })
}
