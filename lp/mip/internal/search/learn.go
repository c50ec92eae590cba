package search

import (
	"github.com/gomory/gomory/lp/internal/simplex"
	"github.com/gomory/gomory/lp/mip/internal/domain"
)

// reviewEvery is the number of nodes between two reviews of the nogoods.
const reviewEvery = 500

// A learner is a worker's account of conflict analysis.
type learner struct {
	learnWork int64
	// The totals at the last review.
	reviewed struct{ work, cost, deductions int64 }
}

// Learn derives a nogood from the failed domain or LP, within a share of the
// work that follows the domain's capacity for nogoods.
func (w *worker) Learn(status simplex.Status) {
	before, last := w.Work(), &w.reviewed
	share := 0.2 * float64(w.d.Capacity) / domain.MaxNogoods
	if w.d.Level() == 0 || float64(w.learnWork) > share*float64(before-last.work) {
		return
	}
	var conflict []domain.Change
	if w.d.Failed() {
		conflict, _ = w.d.Learn()
	} else {
		conflict, _ = w.d.LearnFrom(w.lp.Proof(status, w.Limit()))
	}
	for _, c := range conflict {
		side := uint8(1)
		if c.Upper {
			side = 0
		}
		w.history.Blame(c.Col, side)
	}
	if w.history.Fade(); len(conflict) == 1 {
		w.publish(w.d.Opposite(conflict[0]))
	}
	w.learnWork += w.Work() - before + 200
}

// reviewNogoods doubles the capacity for nogoods if they have lately been worth
// their cost, and halves it if not. A deduction counts as a tenth of a node.
func (w *worker) reviewNogoods() {
	d, last := w.d, &w.reviewed
	work := float64(w.Work() - last.work)
	cost := float64(w.learnWork + d.NogoodWork - last.cost)
	if worth := 0.02 + 0.1*float64(d.Deductions-last.deductions)/reviewEvery; cost < min(worth, 0.4)*work {
		d.Capacity = min(2*d.Capacity, domain.MaxNogoods)
	} else {
		d.Capacity = max(d.Capacity/2, 64)
	}
	w.learnWork, last.work, last.cost, last.deductions = 0, w.Work(), d.NogoodWork, d.Deductions
}
