package interior

import (
	"math"
	"slices"

	"github.com/gomory/gomory/lp/internal/lu"
	"github.com/gomory/gomory/lp/internal/simd"
)

const (
	// shift is added to both diagonals of Newton's equations, to keep them regular.
	shift = 1e-12
	// freeWeight is a share of the weight that a free variable would have with a
	// bound at zero. Much more keeps it from moving.
	freeWeight = 1e-5
	// leastFar is the least distance at which a bound may stand for none.
	leastFar = 1e7
	// toBoundary is the largest share of the longest step that is taken.
	toBoundary = 0.9995
)

// residuals say how far the iterate is from optimal.
type residuals struct {
	ofRow   []float64 // b − Ax
	ofCost  []float64 // c − Aᵀy − Σ sign·z
	ofBound []float64 // sign·(x − value) − slack
	mu      float64   // the mean of slack·z

	primalError, dualError, gap float64 // relative
	primalSize, dualSize        float64 // the largest residuals
}

// start is Mehrotra's: the least-squares solutions of the primal and the dual
// equations, with slacks and their duals pushed well away from zero.
func (s *method) start() bool {
	for j := range s.theta {
		s.theta[j] = 1
	}
	if !s.factors.Factorize(s.theta, 1e-8, s.workers(), s.stop) {
		return false
	}
	sides := s.sum
	for _, b := range s.bounds {
		if sides[b.variable]++; b.sign*b.value > 0 {
			s.x[b.variable] = b.value
		}
	}
	copy(s.change, s.b)
	for j, column := range s.columns {
		lu.AddScaled(s.change, -s.x[j], column)
		lu.AddScaled(s.y, s.c[j], column)
	}
	s.factors.Solve(s.change)
	s.factors.Solve(s.y)
	for j, column := range s.columns {
		s.x[j] += lu.Dot(column, s.change)
	}
	for at, b := range s.bounds {
		j := b.variable
		s.slack[at] = b.sign * (s.x[j] - b.value)
		s.z[at] = b.sign * (s.c[j] - lu.Dot(s.columns[j], s.y)) / sides[j]
	}
	s.pushInside()
	s.work += 2*s.factorWork() + 2*s.solveWork()
	return true
}

// pushInside makes slack and z positive, with products of like size. A bound
// far beyond all values, as if it stood for none, has no say in that size.
func (s *method) pushInside() {
	slackShift := 1e-2 + 1.5*max(0, -slices.Min(s.slack))
	zShift := 1e-3*(1e-3+largest(s.c)) + 1.5*max(0, -slices.Min(s.z))
	far := max(leastFar, 1e3*(slackShift+largest(s.x)), slices.Min(s.slack))
	product, slacks, zs, count := 0.0, 0.0, 0.0, 0.0
	for at, slack := range s.slack {
		if z := s.z[at] + zShift; slack <= far {
			product, slacks, zs, count = product+(slack+slackShift)*z, slacks+slack+slackShift, zs+z, count+1
		}
	}
	for at, slack := range s.slack {
		s.slack[at] += slackShift + product/zs/2
		if s.z[at] += zShift + product/slacks/2; slack > far {
			s.z[at] = 2 * product / count / slack
		}
	}
}

func largest(v []float64) (size float64) {
	for _, x := range v {
		if math.Abs(x) > size {
			size = math.Abs(x)
		}
	}
	return size
}

// measure sets the residuals.
func (s *method) measure() {
	copy(s.ofRow, s.b)
	objective, product := 0.0, 0.0
	for j, column := range s.columns {
		lu.AddScaled(s.ofRow, -s.x[j], column)
		s.ofCost[j] = s.c[j] - lu.Dot(column, s.y)
		objective += s.c[j] * s.x[j]
	}
	for at, b := range s.bounds {
		s.ofCost[b.variable] -= b.sign * s.z[at]
		if s.ofBound[at] = b.sign*(s.x[b.variable]-b.value) - s.slack[at]; math.Abs(s.ofBound[at]) < 1e-14*s.slack[at] {
			s.ofBound[at] = 0 // round-off
		}
		product += s.slack[at] * s.z[at]
	}
	s.mu, s.gap = product/float64(len(s.bounds)), product/(1+math.Abs(objective))
	s.primalSize, s.dualSize = max(largest(s.ofRow), largest(s.ofBound)), largest(s.ofCost)
	s.primalError, s.dualError = s.primalSize/(1+largest(s.x)), s.dualSize/(1+largest(s.c))
	s.work += passWork(s.nonzeros, len(s.columns))
}

// factorize sets up Newton's equations at the iterate.
func (s *method) factorize() bool {
	clear(s.theta)
	for at, b := range s.bounds {
		s.theta[b.variable] += s.z[at] / s.slack[at]
	}
	for _, j := range s.free {
		s.theta[j] = freeWeight * s.mu / (1 + s.x[j]*s.x[j])
	}
	for j, weight := range s.theta {
		s.theta[j] = 1 / (weight + shift)
	}
	s.work += s.factorWork()
	return s.factors.Factorize(s.theta, shift, s.workers(), s.stop)
}

// advance takes one step. It reports false if the solve was stopped.
func (s *method) advance() bool {
	// Predict how far mu could fall, and aim at a share of that.
	for at := range s.target {
		s.target[at] = -s.slack[at] * s.z[at]
	}
	s.direction(&s.step)
	primal, dual := s.stepLengths(&s.step)
	product := 0.0
	for at := range s.target {
		product += (s.slack[at] + primal*s.step.slack[at]) * (s.z[at] + dual*s.step.z[at])
	}
	ratio := min(1, product/float64(len(s.bounds))/s.mu)
	mu := s.mu * max(ratio*ratio*ratio, 1e-5)

	// Correct for the second-order term, and then for outliers while that helps.
	for at := range s.target {
		s.target[at] += mu - s.step.slack[at]*s.step.z[at]
	}
	s.direction(&s.step)
	primal, dual = s.stepLengths(&s.step)
	for range s.correctors() {
		if min(primal, dual) > 0.9 || s.stop() {
			break
		}
		s.aimAtCenter(min(1, 1.1*primal+0.2), min(1, 1.1*dual+0.2), mu)
		s.direction(&s.trial)
		p, d := s.stepLengths(&s.trial)
		if p+d < 1.01*(primal+dual) {
			break
		}
		s.step, s.trial, primal, dual = s.trial, s.step, p, d
	}
	if s.refine(&s.step) {
		primal, dual = s.stepLengths(&s.step)
	}

	share := min(toBoundary, max(0.9, 1-ratio, min(primal, dual)))
	simd.AddScaled(s.x, share*primal, s.step.x)
	simd.AddScaled(s.slack, share*primal, s.step.slack)
	simd.AddScaled(s.y, share*dual, s.step.y)
	simd.AddScaled(s.z, share*dual, s.step.z)
	return !s.stop()
}

// correctors are worth more, the dearer a factorisation is than a solve.
func (s *method) correctors() int64 {
	return min(1+s.factorWork()/s.solveWork()/4, 5)
}

// aimAtCenter adds to the target what would bring the products of slack and z,
// after steps of the given lengths, within a factor of ten of mu.
func (s *method) aimAtCenter(primal, dual, mu float64) {
	for at := range s.target {
		product := (s.slack[at] + primal*s.step.slack[at]) * (s.z[at] + dual*s.step.z[at])
		if product < mu/10 {
			s.target[at] += mu/10 - product
		} else if product > 10*mu {
			s.target[at] -= min(product-10*mu, 10*mu)
		}
	}
}

// direction solves Newton's equations for a step that removes the residuals and
// changes each slack·z by its target. Eliminating the bounds leaves
// Δx = Θ(AᵀΔy − sum) and AΔx = ofRow.
func (s *method) direction(d *iterate) {
	copy(s.sum, s.ofCost)
	for at, b := range s.bounds {
		s.sum[b.variable] -= b.sign * (s.target[at] - s.z[at]*s.ofBound[at]) / s.slack[at]
	}
	copy(d.y, s.ofRow)
	for j, column := range s.columns {
		lu.AddScaled(d.y, s.theta[j]*s.sum[j], column)
	}
	s.factors.Solve(d.y)
	for j, column := range s.columns {
		d.x[j] = s.theta[j] * (lu.Dot(column, d.y) - s.sum[j])
	}
	s.work += s.solveWork()
	for at, b := range s.bounds {
		d.slack[at] = b.sign*d.x[b.variable] + s.ofBound[at]
		d.z[at] = (s.target[at] - s.z[at]*d.slack[at]) / s.slack[at]
	}
}

// refine corrects d where round-off has made it miss AΔx = ofRow by enough to
// matter, and reports whether it did.
func (s *method) refine(d *iterate) (changed bool) {
	enough := max(s.primalSize/20, converged/10*(1+largest(s.x)))
	missed := s.miss(d.x)
	for pass := 0; pass < 3 && missed > enough; pass++ {
		copy(s.change, s.rest)
		s.factors.Solve(s.change)
		for j, column := range s.columns {
			s.sum[j] = d.x[j] + s.theta[j]*lu.Dot(column, s.change)
		}
		s.work += s.solveWork()
		before := missed
		if missed = s.miss(s.sum); !(missed < before) {
			break
		}
		for at, b := range s.bounds {
			change := b.sign * (s.sum[b.variable] - d.x[b.variable])
			d.slack[at] += change
			d.z[at] -= s.z[at] / s.slack[at] * change
		}
		d.x, s.sum, changed = s.sum, d.x, true
		simd.AddScaled(d.y, 1, s.change)
	}
	return changed
}

// miss sets rest to ofRow − AΔx and returns its size.
func (s *method) miss(dx []float64) float64 {
	copy(s.rest, s.ofRow)
	for j, column := range s.columns {
		lu.AddScaled(s.rest, -dx[j], column)
	}
	return largest(s.rest)
}

// stepLengths returns the longest steps, up to 1, that keep slack and z from going negative.
func (s *method) stepLengths(d *iterate) (primal, dual float64) {
	return longestStep(s.slack, d.slack), longestStep(s.z, d.z)
}

func longestStep(v, change []float64) float64 {
	length := 1.0
	for at, x := range v {
		if x+length*change[at] < 0 {
			length = -x / change[at]
		}
	}
	return length
}
