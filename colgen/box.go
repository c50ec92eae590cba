package colgen

import "math"

// A dualBox keeps the duals of the problem's rows near the centre (Marsten, Hogan and
// Blankenship 1975). Its sides are the rows' artificials, at costs that follow the
// centre. A master that needs one is not feasible, so the box widens until the
// optimal duals are inside.
type dualBox struct {
	wanted bool    // whether it has been found to pay for this problem
	width  float64 // of the present box, on each side, for a row with entries of 1; 0 if there is none
	usual  float64 // the width with which the next node starts
	start  []float64
	moved  float64 // the quality of the centre at which the box stands
}

const (
	// The width of the first box, relative to the mean dual, around a centre that
	// the volume algorithm has found, and around any other.
	narrowBox, wideBox = 0.002, 0.03
	// seriousStep is the part of the promised gain at which the box moves.
	seriousStep = 0.3
	// The box grows by these factors when it moves, and when it has stopped the master.
	boxGrowth, boxWidening = 1.5, 4
)

// boxes reports whether a row's artificials are sides of the box.
func (d *driver[T]) boxes(row *row[T]) bool {
	return d.box.width > 0 && row.index < len(d.problem.Rows) && row.norm > 0 && (finite(row.Lower) || finite(row.Upper))
}

// openBox puts a box of the usual width around the centre.
func (g *generation[T]) openBox() error {
	center := g.smoother.center.duals
	if g.box.usual == 0 {
		share := wideBox
		if g.ascended {
			share = narrowBox
		}
		for i, row := range g.rows[:len(g.problem.Rows)] {
			g.box.usual += share * math.Abs(center[i]) * row.norm / max(1, g.freeRows())
		}
	}
	g.box.width, g.box.start = g.box.usual, center
	for _, row := range g.rows {
		if g.boxes(row) {
			g.addArtificial(row, 0)
			g.addArtificial(row, 1)
		}
	}
	return g.moveBox()
}

func (g *generation[T]) moveBox() error {
	for i, row := range g.rows {
		row.center = g.smoother.center.duals[i]
	}
	g.box.moved, g.purged = g.smoother.quality, math.Inf(1)
	return g.priceArtificials()
}

// followCenter moves the box once the centre has gained a fair part of what the
// master promises within it, and widens it if it is in the way.
func (g *generation[T]) followCenter() error {
	if g.box.width == 0 || !g.last.boxed || g.smoother.center.duals == nil {
		return nil
	}
	gained, promised := g.smoother.quality-g.box.moved, g.last.objective-g.box.moved
	if gained <= seriousStep*promised || gained <= optimalityTolerance*math.Abs(g.box.moved) {
		return nil
	}
	return g.growBox(boxGrowth)
}

// widenBox acts on a master that is solved within the box, at the duals given,
// but touches it.
func (g *generation[T]) widenBox(at dualPoint) error {
	g.smoother.center = at
	return g.growBox(boxWidening)
}

func (g *generation[T]) growBox(factor float64) error {
	if g.box.width *= factor; g.box.width >= g.elastic.due() {
		return g.closeBox()
	}
	return g.moveBox()
}

func (d *driver[T]) closeBox() error {
	if d.box.width == 0 {
		return nil
	}
	d.box.width, d.box.start = 0, nil
	return d.priceArtificials()
}

// learnWidth makes the usual width follow how far the centre moves at a node.
func (g *generation[T]) learnWidth(center []float64) {
	if g.box.start == nil || g.task.first || g.task.heuristic || g.task.rounds > 0 {
		return
	}
	moved := 0.0
	for i, row := range g.rows[:len(g.problem.Rows)] {
		moved += math.Abs(center[i]-g.box.start[i]) * row.norm / max(1, g.freeRows())
	}
	if moved > 0 {
		g.box.usual *= math.Pow(min(4, max(0.25, moved/g.box.usual)), 0.1)
	}
}
