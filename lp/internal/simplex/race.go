package simplex

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/gomory/gomory/lp/internal/interior"
	"github.com/gomory/gomory/lp/internal/lu"
)

// A rival is the interior-point method on goroutines of its own, racing the simplex
// method. Whichever ends first stops the other.
type rival struct {
	stop    atomic.Bool
	workers atomic.Int32
	cost    atomic.Int64  // 0 until the analysis is complete
	done    chan struct{} // closed once point and failure are set
	point   *interior.Point
	failure func() // repeats a panic
}

// startRival gives the method a copy of the program, whose entries the simplex method relinks.
func (s *Solver) startRival() *rival {
	p := interior.Problem{Rows: s.NumRows(), Columns: make([][]lu.Entry, len(s.columns)),
		Cost: slices.Clone(s.cost), Lower: slices.Clone(s.lower), Upper: slices.Clone(s.upper)}
	entries := slices.Concat(s.columns...)
	for k, column := range s.columns {
		p.Columns[k], entries = entries[:len(column):len(column)], entries[len(column):]
	}
	r := &rival{done: make(chan struct{})}
	r.workers.Store(int32(min(s.run.limits.Workers-1, 1<<10)))
	go func() {
		defer close(r.done)
		defer func() {
			if value := recover(); value != nil {
				r.failure = func() { panic(value) }
			}
		}()
		if method := interior.New(p, r.stop.Load); method.Analyze(1 << 62) {
			r.cost.Store(method.Cost())
			r.point = method.Solve(func() int { return int(r.workers.Load()) })
		}
	}()
	return r
}

// end stops the rival, and waits for it.
func (r *rival) end() {
	r.stop.Store(true)
	if <-r.done; r.failure != nil {
		r.failure()
	}
}

// race reports whether the rival has won and its point has replaced the basis. If the
// rival is expected to need far less than the simplex method has ahead, that lends it
// its core.
func (s *Solver) race(ahead int64) bool {
	d := &s.run.detour
	if d.rival == nil {
		d.rival = s.startRival()
	}
	r := d.rival
	if cost := r.cost.Load(); cost > 0 && cost < ahead/clearLead {
		r.workers.Add(1)
		s.await(r)
	}
	select {
	case <-r.done:
	default:
		return false
	}
	*d = detour{}
	if r.end(); r.point != nil {
		s.crossOver(r.point)
	}
	return r.point != nil
}

// await returns once the rival is done, and stops it if the run is cancelled.
func (s *Solver) await(r *rival) {
	ticks := time.NewTicker(awaitPeriod)
	defer ticks.Stop()
	for {
		select {
		case <-r.done:
			return
		case <-ticks.C:
			r.stop.Store(s.poll())
		}
	}
}

const (
	// clearLead is by what factor the outlook must favour the rival for the race to be given up.
	clearLead = 2
	// awaitPeriod is the time between two polls meanwhile.
	awaitPeriod = 10 * time.Millisecond
)
