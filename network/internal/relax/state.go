package relax

import (
	"context"
	"math"
	"slices"
)

// A use is the share of a column on an arc, which are at arc·width + column.
type use struct {
	at    int32
	share float32
}

// flows is the running mean of the uses. It is share·unit, so that fading all of
// them takes one multiplication.
type flows struct {
	share []float32 // nil if the problem is too large
	unit  float64
}

// mostFlows is the most pairs of an arc and a column whose mean is kept.
const mostFlows = 4_000_000

func (y *layout) newFlows() flows {
	if float64(y.Arcs())*float64(y.width) > mostFlows {
		return flows{}
	}
	return flows{share: make([]float32, y.Arcs()*y.width), unit: 1}
}

func (f *flows) average(taken []use, weight float64) {
	if f.share == nil {
		return
	}
	if f.unit *= 1 - weight; f.unit < 1e-20 {
		for i, share := range f.share {
			if f.share[i] = 0; float64(share)*f.unit > leastShare {
				f.share[i] = float32(float64(share) * f.unit)
			}
		}
		f.unit = 1
	}
	factor := float32(weight / f.unit)
	for _, u := range taken {
		f.share[u.at] += factor * u.share
	}
}

// leastShare is the mean share under which a use is forgotten.
const leastShare = 2e-3

// HasFlows reports whether the problem is small enough for a State to have its flows.
func (l *Lagrangian) HasFlows() bool { return l.flows.share != nil }

// A State is a copy of a relaxation, in single precision, from which another can go
// on. It is never changed.
type State struct {
	*layout
	domain Domain
	center []float32
	y      []float32
	uses   []use // in order
}

// Save returns the present state.
func (l *Lagrangian) Save() *State {
	s := &State{layout: l.layout, domain: l.Domain.Clone(), center: narrow(l.ascent.Center()), y: narrow(l.Y)}
	uses, least := l.taken[:0], float32(leastShare/l.flows.unit)
	for i, share := range l.flows.share {
		if share > least {
			uses = append(uses, use{int32(i), float32(float64(share) * l.flows.unit)})
		}
	}
	l.taken, s.uses = uses[:0], slices.Clone(uses)
	l.Work += int64(len(l.flows.share) + 2*len(s.center))
	return s
}

func narrow(values []float64) []float32 {
	narrowed := make([]float32, len(values))
	for i, x := range values {
		if math.Abs(x) < math.MaxFloat32 {
			narrowed[i] = float32(x)
		}
	}
	return narrowed
}

// Bytes returns the memory that the state takes.
func (s *State) Bytes() int {
	return 4*len(s.center) + 5*len(s.y) + 8*len(s.uses) + 8*len(s.domain.allowed)
}

// Domain returns a copy of the state's domain.
func (s *State) Domain() Domain { return s.domain.Clone() }

// Y returns how far arc a is open.
func (s *State) Y(a int32) float64 { return float64(s.y[a]) }

// TreeArcs tells visit of each arc that is partly in a tree, with that share and the
// demand that the tree sends over it.
func (s *State) TreeArcs(visit func(tree, a int32, share, load float64)) {
	for i := 0; i < len(s.uses); {
		a, k := s.uses[i].at/int32(s.width), s.uses[i].at%int32(s.width)
		if int(k) >= len(s.Shipments) {
			i++
			continue
		}
		tree, base, share, load := s.Shipments[k].Tree, a*int32(s.width), 0.0, 0.0
		for ; i < len(s.uses) && s.uses[i].at < base+s.First[tree+1]; i++ {
			x := float64(s.uses[i].share)
			share, load = max(share, x), load+x*s.Shipments[s.uses[i].at-base].Demand
		}
		visit(tree, a, share, load)
	}
}

// Load goes on from a state, at the true fixed costs, within a part of the state's
// domain that it keeps. The mean loses the flows that are now forbidden, so that the
// first steps already push them elsewhere. It reports false if ctx ends.
func (l *Lagrangian) Load(ctx context.Context, s *State, domain Domain) bool {
	l.Domain = domain
	copy(l.price, l.Fixed)
	// The box is about to be drawn anew, and so lends its memory.
	center, direction := l.lower, l.upper
	for i, u := range s.center {
		center[i], direction[i] = float64(u), 0
	}
	l.addSupplies(direction)
	clear(l.flows.share)
	clear(l.Y)
	l.flows.unit = 1
	for _, u := range s.uses {
		a, column := u.at/int32(l.width), u.at%int32(l.width)
		if tree := column - int32(len(l.Shipments)); tree < 0 && !domain.Allows(column, a) || tree >= 0 && !domain.Admits(tree, a) {
			continue
		}
		if l.Y[a] = s.Y(a); domain.Open[a] {
			u.share /= max(u.share, s.y[a])
		}
		c := l.candidate(a, column)
		direction[c.from] -= float64(u.share)
		direction[c.to] += float64(u.share)
		l.flows.share[u.at] = u.share
	}
	for a, open := range domain.Open {
		if open {
			l.Y[a] = 1
		}
	}
	direction[len(direction)-1] = 0
	l.ascent.Resume(center, direction)
	copy(l.upper, l.lower)
	return l.surveyWithin(ctx, nodeReach, 0)
}
