package simplex

import (
	"context"
	"math"
)

// Detour starts a cold solve and takes the detour at once. It reports whether
// that gave a basis.
func (s *Solver) Detour(ctx context.Context, limits Limits) bool {
	s.begin(ctx, limits, s.iterations)
	s.warm = s.takeDetour(math.MaxInt64, math.MaxInt64)
	return s.warm
}
