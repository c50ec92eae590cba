package lp

import (
	"slices"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/enum"
	"github.com/gomory/gomory/lp/internal/simplex"
)

// BasisStatus says where a column's value or a row's activity stands in a basis.
type BasisStatus int8

// The places in a basis. AtZero is for a nonbasic variable that has no bounds.
const (
	AtLower BasisStatus = iota
	Basic
	AtUpper
	AtZero
)

// String returns the constant's name in lower case.
func (b BasisStatus) String() string {
	return enum.Name(b, "at lower", "basic", "at upper", "at zero")
}

// A Basis identifies a vertex. As many of its entries are Basic as there are rows.
type Basis struct {
	_ compat.Growable

	Columns, Rows []BasisStatus
}

// Clone returns a copy that shares no memory with b.
func (b Basis) Clone() Basis {
	return Basis{Columns: slices.Clone(b.Columns), Rows: slices.Clone(b.Rows)}
}

// SetBasis makes the next solve start from basis. That solve repairs a basis
// that is singular or has the wrong number of Basic entries.
func (s *Solver) SetBasis(basis Basis) error {
	if len(basis.Columns) != s.NumColumns() || len(basis.Rows) != s.NumRows() {
		return invalid("the basis has %d columns and %d rows, and the solver %d and %d", len(basis.Columns), len(basis.Rows), s.NumColumns(), s.NumRows())
	}
	s.states = s.states[:0]
	for _, part := range [...][]BasisStatus{basis.Columns, basis.Rows} {
		for _, status := range part {
			if status < AtLower || status > AtZero {
				return invalid("the basis has the unknown status %d", status)
			}
			s.states = append(s.states, simplex.State(status))
		}
	}
	s.engine.SetBasis(s.states)
	return nil
}

func (s *Solver) currentBasis() Basis {
	s.states, s.basis = s.engine.Basis(s.states), s.basis[:0]
	for _, state := range s.states {
		s.basis = append(s.basis, BasisStatus(state))
	}
	n := s.NumColumns()
	return Basis{Columns: s.basis[:n:n], Rows: s.basis[n:]}
}
