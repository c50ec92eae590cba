package relax

import (
	"context"
	"math"

	"github.com/gomory/gomory/internal/volume"
)

const (
	// A first step moves a potential by about firstStep of a shipment's mean cost, where
	// the gap is usualGap. That grows with a low power of the gap, within limits.
	firstStep, gapPower               = 0.018, 0.3
	narrowestGap, usualGap, widestGap = 0.001, 0.01, 0.05
	// nodeReach takes the place of leastReach, for these longer steps.
	nodeReach = 0.08
	// nodeWeight is the share of an evaluation in the mean flows.
	nodeWeight = 0.04
)

// Reoptimize ascends after Load for so many periods, or until the value reaches cutoff.
// If ctx ends it reports false, and the relaxation is of no use until the next Load.
func (l *Lagrangian) Reoptimize(ctx context.Context, periods int, cutoff float64) bool {
	if l.adam == nil {
		l.adam = volume.NewAdam(l.size(), volume.Options{Lower: l.lower, Upper: l.upper, Metric: l.metric})
	}
	size := max(math.Abs(l.Value()), l.scale)
	gap := min(widestGap, max(narrowestGap, (cutoff-l.Value())/cutoff))
	l.adam.Begin(l.ascent, periods*Period, firstStep*math.Pow(gap/usualGap, gapPower)*size/float64(len(l.Shipments)))
	for step := 1; l.adam.Value() < cutoff && l.adam.Step(l.evaluate); step++ {
		l.average(nodeWeight)
		if ctx.Err() != nil || step%Period == 0 && step < periods*Period && !l.listAround(ctx, l.adam.Point(), nodeReach, size) {
			return false
		}
	}
	l.adam.End(l.ascent)
	return l.surveyWithin(ctx, leastReach, size)
}
