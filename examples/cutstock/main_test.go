package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/binpack"
	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/lp"
)

func TestOneLengthAgreesWithBinpack(t *testing.T) {
	instance := &binpack.Instance{Capacity: 6000}
	for i, length := range lengths {
		instance.Items = append(instance.Items, binpack.Item{Size: int64(length), Demand: int64(demands[i])})
	}
	want, err := binpack.Solve(t.Context(), instance, binpack.Options{})
	require.NoError(t, err)
	got, err := plan(t.Context(), colgen.Subproblem[[]int]{Oracle: bar{6000, 1}})
	require.NoError(t, err)
	assert.Equal(t, []any{lp.Optimal, want.Objective}, []any{got.Status, got.Objective})
}

func TestPrintsBothPlans(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	assert.Equal(t, 2, strings.Count(out.String(), ": cost "))
	assert.Contains(t, out.String(), "length:7200")
}
