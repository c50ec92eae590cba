package lp

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gomory/gomory/lp/internal/simplex"
)

// The constants are spelled out for the documentation, and must be the engine's.
func TestConstantsAreTheEngines(t *testing.T) {
	assert.Equal(t, simplex.Tolerance, Tolerance)
	for status, state := range map[BasisStatus]simplex.State{AtLower: simplex.AtLower, Basic: simplex.Basic, AtUpper: simplex.AtUpper, AtZero: simplex.AtZero} {
		assert.Equal(t, state, simplex.State(status), status)
	}
}
