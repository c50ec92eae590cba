package lp_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mps"
)

func TestNetlib(t *testing.T) {
	leftToTheBenchmarks := []string{"qap12", "qap15", "dfl001"}
	for _, instance := range slices.Concat(testenv.Known(t, "netlib"), testenv.Known(t, "netlib-infeasible")) {
		if testing.Short() || slices.ContainsFunc(leftToTheBenchmarks, func(name string) bool { return strings.Contains(instance.Path, name) }) {
			continue
		}
		model, err := mps.ReadFile(instance.Path)
		require.NoError(t, err)
		result, err := lp.Solve(t.Context(), model, lp.Options{})
		require.NoError(t, err, instance.Path)
		require.NoError(t, certify(model, result), instance.Path)
		if strings.Contains(instance.Path, "cplex2") {
			continue // infeasible by less than the tolerance, so either certified answer is right
		}
		require.Equal(t, instance.Status, result.Status.String(), instance.Path)
		if result.Status == lp.Optimal {
			require.InDelta(t, instance.Value, result.Objective, 1e-6*math.Abs(instance.Value), instance.Path)
		}
	}
}
