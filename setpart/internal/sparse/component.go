package sparse

import "slices"

// Components groups the set rows that the given columns connect, none of which may be
// empty. It returns by row the least row of its group.
func (a *Matrix) Components(columns []int32) []int32 {
	parent := Range(a.Rows())
	find := func(i int32) int32 {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	groups := a.Rows()
	for at := 0; at < len(columns) && groups > 1; at++ {
		rows := a.Column(columns[at])
		root := find(rows[0])
		for _, i := range rows[1:] {
			if other := find(i); other != root {
				root, parent[max(root, other)] = min(root, other), min(root, other)
				groups--
			}
		}
	}
	for i := range parent {
		parent[i] = find(int32(i))
	}
	return parent
}

// Cross is partition crossover. Two partitions fall into groups of rows that each of
// them covers with whole columns, and Cross takes the cheaper columns in every group.
// It does not look at the side rows.
func (a *Matrix) Cross(first, second []int32) (child []int32) {
	group := a.Components(slices.Concat(first, second))
	saving := make([]float64, a.Rows()) // by group: that of second
	for _, j := range first {
		saving[group[a.Column(j)[0]]] += a.Cost[j]
	}
	for _, j := range second {
		saving[group[a.Column(j)[0]]] -= a.Cost[j]
	}
	for k, parent := range [...][]int32{first, second} {
		for _, j := range parent {
			if (saving[group[a.Column(j)[0]]] > 0) == (k == 1) {
				child = append(child, j)
			}
		}
	}
	return child
}
