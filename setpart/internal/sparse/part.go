package sparse

import "context"

// A Part is what remains of a matrix once some columns are fixed at 1.
type Part struct {
	*Matrix
	// RowOf and ColumnOf give the whole's index of each row and column. RowOf
	// goes on with the side rows.
	RowOf, ColumnOf []int32
}

// Rest returns the part that the fixed columns leave: the rows that they do not
// cover, and the columns that meet such a row and clash with none of them. The
// columns keep their order. If ctx ends, some may be missing.
func (a *Matrix) Rest(ctx context.Context, fixed []int32) Part {
	const blocked, settled = -2, -1
	place := make([]int32, a.Rows())
	for _, j := range fixed {
		for _, i := range a.Column(j) {
			place[i] = settled
			if a.Kind[i].Exclusive() {
				place[i] = blocked
			}
		}
	}
	var part Part
	var kind []Kind
	for i := range place {
		if place[i] == 0 {
			place[i] = int32(len(kind))
			kind = append(kind, a.Kind[i])
			part.RowOf = append(part.RowOf, int32(i))
		}
	}
	nonzeros := 0
columns:
	for j := int32(0); int(j) < a.Columns() && !Ended(ctx, j); j++ {
		length := 0
		for _, i := range a.Column(j) {
			if place[i] == blocked {
				continue columns
			}
			if place[i] != settled {
				length++
			}
		}
		if length > 0 {
			part.ColumnOf, nonzeros = append(part.ColumnOf, j), nonzeros+length
		}
	}
	part.Matrix = New(kind, len(part.ColumnOf), nonzeros).WithSides(a.SidesAfter(fixed))
	for r := range a.Sides {
		part.RowOf = append(part.RowOf, int32(a.Rows()+r))
	}
	var rows []int32
	for k, j := range part.ColumnOf {
		if Ended(ctx, int32(k)) {
			part.ColumnOf = part.ColumnOf[:k]
			break
		}
		rows = rows[:0]
		for _, i := range a.Column(j) {
			if place[i] != settled {
				rows = append(rows, place[i])
			}
		}
		part.Append(a.Cost[j], rows, a.Terms(j)...)
	}
	part.Index()
	return part
}

// Gather returns values[k] for each k of index.
func Gather[T any](values []T, index []int32) []T {
	picked := make([]T, len(index))
	for at, k := range index {
		picked[at] = values[k]
	}
	return picked
}

// Range returns the numbers from 0 to n-1.
func Range(n int) []int32 {
	numbers := make([]int32, n)
	for k := range numbers {
		numbers[k] = int32(k)
	}
	return numbers
}
