package simplex

import "math"

const (
	// wellScaled is the magnitude, and the inverse of the magnitude, between
	// which entries are best left as they are.
	wellScaled = 8.0
	// scaleLimit bounds a scale factor and its inverse.
	scaleLimit    = 1 << 24
	scalingPasses = 4
)

// powerOfTwo returns the power of two nearest to x within scaleLimit. Scaling
// by it is exact, so the unscaled program need not be kept.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(min(max(x, 1.0/scaleLimit), scaleLimit) * math.Sqrt2)
	return math.Ldexp(1, exponent-1)
}

// scaleForLine returns the factor for a new row or column with the given largest magnitude.
func scaleForLine(largest float64) float64 {
	if largest == 0 || largest <= wellScaled && largest >= 1/wellScaled {
		return 1
	}
	return powerOfTwo(1 / largest)
}

// rescaleIfGrown scales a new program, and one that has doubled since.
func (s *Solver) rescaleIfGrown() {
	if s.nonzeros <= 2*s.scaledAt {
		return
	}
	s.scaledAt = s.nonzeros
	if s.isWellScaled() {
		return
	}
	rowFactor, columnFactor := s.geometricFactors()
	for j, k := range s.ofColumn {
		largest := 0.0
		for _, a := range s.columns[k] {
			largest = max(largest, math.Abs(a.Value)*rowFactor[a.Index])
		}
		if largest > 0 {
			columnFactor[j] = 1 / largest
		}
		s.scaleVariable(k, powerOfTwo(columnFactor[j]*s.scale[k])/s.scale[k], rowFactor)
	}
	for i, k := range s.ofRow {
		s.scaleVariable(k, 1/rowFactor[i], rowFactor)
		s.y[i] /= rowFactor[i]
	}
	s.factored, s.costSizeKnown = false, false
	s.matrixChanged()
	s.work += int64(4 * scalingPasses * s.nonzeros)
}

func (s *Solver) isWellScaled() bool {
	for _, column := range s.columns {
		for _, a := range column {
			if size := math.Abs(a.Value); size > wellScaled || size < 1/wellScaled {
				return false
			}
		}
	}
	return true
}

// geometricFactors divides rows and columns in turn by the geometric mean of
// their extreme entries. The row factors are powers of two.
func (s *Solver) geometricFactors() (rowFactor, columnFactor []float64) {
	m := s.NumRows()
	rowFactor, columnFactor = filled([]float64{}, m, 1), filled([]float64{}, s.NumCols(), 1)
	least, most := make([]float64, m), make([]float64, m)
	for range scalingPasses {
		least = filled(least, m, math.Inf(1))
		clear(most)
		for j, k := range s.ofColumn {
			for _, a := range s.columns[k] {
				size := math.Abs(a.Value) * columnFactor[j]
				least[a.Index], most[a.Index] = min(least[a.Index], size), max(most[a.Index], size)
			}
		}
		for i := range rowFactor {
			rowFactor[i] = inverseMean(least[i], most[i])
		}
		for j, k := range s.ofColumn {
			least, most := math.Inf(1), 0.0
			for _, a := range s.columns[k] {
				size := math.Abs(a.Value) * rowFactor[a.Index]
				least, most = min(least, size), max(most, size)
			}
			columnFactor[j] = inverseMean(least, most)
		}
	}
	for i, k := range s.ofRow {
		rowFactor[i] = powerOfTwo(rowFactor[i]/s.scale[k]) * s.scale[k]
	}
	return rowFactor, columnFactor
}

// inverseMean keeps a stray tiny entry from blowing up the rest of its line.
func inverseMean(least, most float64) float64 {
	if most == 0 {
		return 1
	}
	return 1 / math.Sqrt(max(least, most*1e-8)*most)
}

// scaleVariable multiplies variable k's column by factor, and its rows by theirs.
func (s *Solver) scaleVariable(k int32, factor float64, rowFactor []float64) {
	for at := range s.columns[k] {
		a := &s.columns[k][at]
		a.Value *= factor * rowFactor[a.Index]
	}
	s.scale[k] *= factor
	s.cost[k] *= factor
	s.c[k] *= factor
	s.lower[k] /= factor
	s.upper[k] /= factor
	s.lo[k] /= factor
	s.up[k] /= factor
	s.x[k] /= factor
	if p := s.position[k]; p >= 0 {
		s.rows[p] = basicValue{x: s.rows[p].x / factor, lo: s.lo[k], up: s.up[k], weight: 1}
	}
}
