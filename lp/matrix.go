package lp

import "gonum.org/v1/gonum/mat"

// FromMatrix returns the model that minimises costsᵀx over x ≥ 0, where row i
// of a times x must satisfy rows[i]. Change its fields for any other sense,
// bound or integrality. A matrix that is a [mat.NonZeroDoer] is read sparsely.
func FromMatrix(costs []float64, a mat.Matrix, rows []Row) (*Model, error) {
	if a == nil {
		return nil, invalid("the matrix is nil")
	}
	m, n := a.Dims()
	if len(costs) != n || len(rows) != m {
		return nil, invalid("%d rows and %d costs for a matrix of %d by %d", len(rows), len(costs), m, n)
	}
	model := &Model{Rows: append([]Row(nil), rows...)}
	for _, cost := range costs {
		model.AddColumn(NonNegative(cost))
	}
	set := func(i, j int, value float64) {
		if value != 0 {
			model.Columns[j].Entries = append(model.Columns[j].Entries, Entry{Index: i, Value: value})
		}
	}
	if sparse, ok := a.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(set)
	} else {
		for j := range n {
			for i := range m {
				set(i, j, a.At(i, j))
			}
		}
	}
	if err := model.Validate(); err != nil {
		return nil, err
	}
	return model, nil
}
