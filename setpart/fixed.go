package setpart

import (
	"slices"

	"github.com/gomory/gomory/setpart/internal/sparse"
)

// fixings are what an instance decides beforehand. The searches know nothing of
// them, and get what they leave.
type fixings struct {
	taken, barred []int32 // the columns fixed at 1 and at 0, ascending
	empty         []bool  // by row: whether its kind is Empty; nil if none is
}

// plain reports whether the matrix says all there is to say of the instance.
func (in *Instance) plain() bool {
	return len(in.taken)+len(in.barred)+len(in.sides)+len(in.continuous) == 0 && in.empty == nil
}

// Fixed returns the value, 0 or 1, at which the instance's model has fixed column
// j, and whether it has.
func (in *Instance) Fixed(j int) (value int, fixed bool) {
	if _, fixed = slices.BinarySearch(in.taken, int32(j)); fixed {
		return 1, true
	}
	_, fixed = slices.BinarySearch(in.barred, int32(j))
	return 0, fixed
}

// open reports whether column j is neither fixed, continuous nor in an Empty row.
func (in *Instance) open(j int32) bool {
	_, fixed := in.Fixed(int(j))
	return !fixed && !in.isContinuous(j) && (in.empty == nil || !slices.ContainsFunc(in.matrix.Column(j), func(i int32) bool { return in.empty[i] }))
}

// unfixed returns the instance that the fixings leave, and where its rows and
// columns come from. That instance is only for the searches: its side rows are in its
// matrix. If the fixed columns break rows, it returns only those.
func (in *Instance) unfixed() (rest *Instance, part sparse.Part, broken []int32) {
	a := in.matrix
	covered := make([]int, a.Rows())
	for _, j := range in.taken {
		for _, i := range a.Column(j) {
			covered[i]++
		}
	}
	sides, scales, broken := in.searchSides()
	var kinds []sparse.Kind
	place := make([]int32, a.Rows())
	for i := range int32(a.Rows()) {
		switch empty := in.Kind(int(i)) == Empty; {
		case covered[i] > 1 && a.Exclusive(i), covered[i] > 0 && empty:
			broken = append(broken, i)
		case covered[i] == 0 && !empty && in.sideOf(int(i)) < 0:
			place[i], kinds, part.RowOf = int32(len(kinds)), append(kinds, a.Kind[i]), append(part.RowOf, i)
		}
	}
	if broken != nil {
		slices.Sort(broken)
		return nil, sparse.Part{}, broken
	}
	for _, side := range in.sides {
		part.RowOf = append(part.RowOf, int32(side.index))
	}
	part.Matrix = sparse.New(kinds, a.Columns(), a.Nonzeros()).WithSides(sides)
	var rows []int32
	var terms []sparse.Term
	for j := range int32(a.Columns()) {
		if !in.open(j) || slices.ContainsFunc(a.Column(j), func(i int32) bool { return covered[i] > 0 && a.Exclusive(i) }) {
			continue
		}
		rows, terms = rows[:0], terms[:0]
		for _, i := range a.Column(j) {
			if covered[i] == 0 {
				rows = append(rows, place[i])
			}
		}
		for _, e := range in.termsOf(j) {
			r := in.sideOf(e.Index)
			terms = append(terms, sparse.Term{Side: int32(r), Value: scales[r] * e.Value})
		}
		part.Append(a.Cost[j], rows, terms...)
		part.ColumnOf = append(part.ColumnOf, j)
	}
	fixedCost := a.Sum(in.taken)
	for _, c := range in.continuous {
		fixedCost += a.Cost[c.column] * c.rest
	}
	return &Instance{matrix: part.Index(), sense: in.sense, constant: in.outward(fixedCost)}, part, nil
}
