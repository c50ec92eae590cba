package simplex

import (
	"cmp"
	"math"

	"github.com/gomory/gomory/lp/internal/buffer"
)

const (
	// wellScaled is the magnitude, and the inverse of the magnitude, between
	// which entries are best left as they are.
	wellScaled = 8.0
	// scaleLimit bounds a scale factor and its inverse.
	scaleLimit = 1 << 24
	// smallestEntry is the least that equilibration may leave of an entry
	// before geometric scaling is called in.
	smallestEntry   = 1e-4
	geometricPasses = 3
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
//
// Equilibration alone takes the fewest iterations. But it shrinks the ordinary
// entries of a row that has a huge one, and then geometric scaling goes first.
func (s *Solver) rescaleIfGrown() {
	if s.nonzeros <= 2*s.scaledAt {
		return
	}
	s.scaledAt = s.nonzeros
	if s.isWellScaled() {
		return
	}
	s.scaleFactors = buffer.Filled(s.scaleFactors, 3*s.NumRows()+s.NumCols(), 1)
	rowFactor, columnFactor := s.scaleFactors[:s.NumRows()], s.scaleFactors[3*s.NumRows():]
	if s.equilibrate(rowFactor, columnFactor) < smallestEntry {
		s.scaleGeometrically(rowFactor, columnFactor)
		s.equilibrate(rowFactor, columnFactor)
	}
	for j, k := range s.ofColumn {
		s.scaleVariable(k, columnFactor[j], rowFactor)
	}
	for i, k := range s.ofRow {
		s.scaleVariable(k, 1/rowFactor[i], rowFactor)
		s.y[i] /= rowFactor[i]
	}
	s.factored, s.costSizeKnown = false, false
	s.matrixChanged()
	s.work += int64(10 * s.nonzeros)
}

// equilibrate sets powers of two that bring each row's largest entry, under
// the given column factors, and then each column's norm near 1. It returns the
// smallest entry that results.
func (s *Solver) equilibrate(rowFactor, columnFactor []float64) (smallest float64) {
	clear(rowFactor)
	for j, k := range s.ofColumn {
		for _, a := range s.columns[k] {
			rowFactor[a.Index] = max(rowFactor[a.Index], math.Abs(a.Value)*columnFactor[j])
		}
	}
	for i, k := range s.ofRow {
		rowFactor[i] = powerOfTwo(1/(cmp.Or(rowFactor[i], 1)*s.scale[k])) * s.scale[k]
	}
	smallest = 1
	for j, k := range s.ofColumn {
		squares, least := 0.0, math.Inf(1)
		for _, a := range s.columns[k] {
			size := math.Abs(a.Value) * rowFactor[a.Index]
			squares, least = squares+size*size, min(least, size)
		}
		columnFactor[j] = powerOfTwo(s.scale[k]/math.Sqrt(cmp.Or(squares, 1))) / s.scale[k]
		smallest = min(smallest, least*columnFactor[j])
	}
	return smallest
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

// scaleGeometrically divides rows and columns in turn by the geometric mean of
// their extreme entries.
func (s *Solver) scaleGeometrically(rowFactor, columnFactor []float64) {
	m := s.NumRows()
	least, most := s.scaleFactors[m:2*m], s.scaleFactors[2*m:3*m]
	for range geometricPasses {
		least = buffer.Filled(least, m, math.Inf(1))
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
