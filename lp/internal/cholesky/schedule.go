package cholesky

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/gomory/gomory/internal/parallel"
)

// Workers take tasks in order: first whole subtrees of the elimination tree, which are
// independent, and then the panels above those one by one. Such a panel takes its updates
// as their sources get finished, so that even a chain of them is worked on side by side.
// The order of a panel's updates is fixed, and so the factors do not depend on the workers.

// An update is the rows of a source panel that are columns of a later one.
type update struct{ source, from, to int32 }

// A task is the panels from first up to end.
type task struct{ first, end int32 }

const (
	// A subtree is one task if it has at most one of subtreeParts of all work.
	subtreeParts = 64
	// leastShared is the products of a factorisation that are worth another goroutine.
	leastShared = 1 << 22
)

// schedule lists the updates and the tasks.
func (f *Factors) schedule() {
	n := len(f.panels)
	f.firstUpdate = make([]int32, n+1)
	f.eachUpdate(func(target int32, _ update) { f.firstUpdate[target+1]++ })
	for at := range n {
		f.firstUpdate[at+1] += f.firstUpdate[at]
	}
	f.updates = make([]update, f.firstUpdate[n])
	listed, work := make([]int32, n), make([]float64, n)
	f.eachUpdate(func(target int32, u update) {
		f.updates[f.firstUpdate[target]+listed[target]] = u
		listed[target]++
		source := &f.panels[u.source]
		work[target] += float64(source.height-int(u.from)) * float64(u.to-u.from) * float64(strip+source.width)
	})
	for at := range f.panels {
		p := &f.panels[at]
		work[at] += float64(p.height) * float64(p.width) * float64(strip+p.width)
		f.products += work[at]
	}
	f.listTasks(work)
	f.finished = make([]atomic.Bool, n)
}

func (f *Factors) eachUpdate(visit func(target int32, u update)) {
	for at := range f.panels {
		p := &f.panels[at]
		for from, to := p.width, p.width; from < p.height; from = to {
			target := f.panelOf[p.rows[from]]
			for to < p.height && f.panelOf[p.rows[to]] == target {
				to++
			}
			visit(target, update{int32(at), int32(from), int32(to)})
		}
	}
}

// listTasks is given each panel's own work. The panels are in postorder, so a run of
// them can be cut wherever none has its parent further on in the run.
func (f *Factors) listTasks(work []float64) {
	parent, below := slices.Repeat([]int32{-1}, len(work)), slices.Clone(work)
	for at := range f.panels {
		if p := &f.panels[at]; p.width < p.height {
			parent[at] = f.panelOf[p.rows[p.width]]
			below[parent[at]] += below[at]
		}
	}
	var above []task
	limit, size, reach := f.products/subtreeParts, 0.0, int32(-1)
	for at := range int32(len(work)) {
		if below[at] > limit {
			above = append(above, task{at, at + 1})
			continue
		}
		last := len(f.tasks) - 1
		if last < 0 || f.tasks[last].end < at || size > limit && reach < at {
			f.tasks, last, size = append(f.tasks, task{first: at}), last+1, 0
		}
		f.tasks[last].end, size = at+1, size+work[at]
		if parent[at] >= 0 && below[parent[at]] <= limit {
			reach = max(reach, parent[at])
		}
	}
	f.tasks = append(f.tasks, above...)
}

// A workspace is one worker's memory.
type workspace struct {
	*Factors
	offset   []int32 // by node: where its row starts in the panel at hand
	offsets  []int32 // the same for the rows of another panel
	diagonal [maxWidth]float64
	effort   int // since the last poll
}

// Factorize factorises A·diag(theta)·Aᵀ + shift·I on so many workers. It reports false
// if stop returned true, which they all poll.
func (f *Factors) Factorize(theta []float64, shift float64, workers int, stop func() bool) bool {
	workers = max(1, int(min(float64(workers), f.products/leastShared)))
	for n := len(f.rank); len(f.workspaces) < workers; {
		f.workspaces = append(f.workspaces, &workspace{Factors: f, offset: make([]int32, n+1), offsets: make([]int32, n+strip)})
	}
	clear(f.finished)
	var next atomic.Int32
	var stopped atomic.Bool
	_ = parallel.Run(context.Background(), workers, func(ctx context.Context, worker int) error {
		ended := func() bool {
			if stop() || ctx.Err() != nil {
				stopped.Store(true)
			}
			return stopped.Load()
		}
		for k := next.Add(1); int(k) <= len(f.tasks); k = next.Add(1) {
			for at := f.tasks[k-1].first; at < f.tasks[k-1].end; at++ {
				if !f.workspaces[worker].factorPanel(at, theta, shift, ended) {
					return nil
				}
			}
		}
		return nil
	})
	return !stopped.Load()
}

// pollEvery is the entries of source panels between two polls.
const pollEvery = 1 << 19

// factorPanel reports false if the factorisation has ended.
func (w *workspace) factorPanel(at int32, theta []float64, shift float64, ended func() bool) bool {
	p := &w.panels[at]
	for r, node := range p.rows {
		w.offset[node] = int32(p.at(r))
	}
	w.assemble(p, theta, shift)
	for _, u := range w.updates[w.firstUpdate[at]:w.firstUpdate[at+1]] {
		source := &w.panels[u.source]
		if w.effort += (source.height - int(u.from)) * source.width; w.effort > pollEvery {
			if w.effort = 0; ended() {
				return false
			}
		}
		for !w.finished[u.source].Load() {
			if runtime.Gosched(); ended() {
				return false
			}
		}
		w.update(p, source, int(u.from), int(u.to))
	}
	w.eliminate(p)
	w.finished[at].Store(true)
	return true
}
