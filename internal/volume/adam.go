package volume

import "math"

// An Adam ascends for a set number of ever shorter steps, each multiplier at a pace of
// its own: quasi-hyperbolic Adam (Ma and Yarats 2019). It suits a function that has
// changed in a few places since it was last maximised, as at a node of a search tree.
// An [Ascent] then spends hundreds of steps near its center, where a long step in the
// few multipliers that must move drowns in the noise of the others.
type Adam struct {
	options               Options
	point, best, gradient []float64
	mean, square          []float64 // running, of the subgradients and their squares
	pace                  []float64
	value, length         float64
	step, steps           int
}

const (
	// The weights of a new subgradient in the mean and in the square, and in the step
	// beside the mean.
	adamMean, adamSquare, adamLatest = 0.06, 0.3, 0.5
	// A multiplier's step is divided by the root of its square plus adamDamping. Its square
	// starts at adamNoise above that of its mean. Both suit rows with entries of about 1.
	adamDamping, adamNoise = 0.1, 0.05
)

// NewAdam returns one for n multipliers. Options.Scale and Options.Steady are not used.
func NewAdam(n int, options Options) *Adam {
	floats := func() []float64 { return make([]float64, n) }
	return &Adam{options: options, point: floats(), best: floats(), gradient: floats(), mean: floats(), square: floats(), pace: floats()}
}

// Begin starts a run of so many steps from the center of an ascent, with its direction.
// The first moves a multiplier of metric 1 by up to about length.
func (a *Adam) Begin(from *Ascent, steps int, length float64) {
	copy(a.point, from.center)
	copy(a.best, from.center)
	copy(a.mean, from.direction)
	for i, m := range a.mean {
		if a.square[i], a.gradient[i], a.pace[i] = math.Abs(m)+adamNoise, 0, 1; a.options.Metric != nil {
			a.pace[i] = math.Sqrt(a.options.Metric[i])
		}
	}
	a.value, a.length, a.step, a.steps = from.value, length, 0, steps
}

// Point returns the latest multipliers. They are valid until the next step.
func (a *Adam) Point() []float64 { return a.point }

// Value returns the best value of the run, or that with which it began.
func (a *Adam) Value() float64 { return a.value }

// Step evaluates f once. It reports false if the run is over, or f is not finite.
func (a *Adam) Step(f Function) bool {
	if a.step >= a.steps {
		return false
	}
	left := 1 - float64(a.step)/float64(a.steps)
	length, n := a.length*left*math.Sqrt(left), len(a.point)
	point, gradient, mean, square, pace := a.point, a.gradient[:n], a.mean[:n], a.square[:n], a.pace[:n]
	for i, g := range gradient {
		point[i] += length * pace[i] * (mean[i] + adamLatest*g) / (math.Sqrt(square[i]) + adamDamping)
	}
	a.options.project(point)
	value := f(point, gradient)
	if a.step++; math.IsNaN(value) || math.IsInf(value, 0) {
		a.steps = 0
		return false
	}
	if value > a.value {
		a.value = value
		copy(a.best, point)
	}
	for i, g := range gradient {
		mean[i] += adamMean * (g - mean[i])
		square[i] += adamSquare * (g*g - square[i])
	}
	return true
}

// End hands the best multipliers and the mean to an ascent. Call its Recenter next.
func (a *Adam) End(to *Ascent) { to.Resume(a.best, a.mean) }
