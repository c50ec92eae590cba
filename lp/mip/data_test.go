package mip_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/lp/mps"
)

func TestSmallMIPLIBModels(t *testing.T) {
	names := []string{
		"bell5", "blend2", "dcmulti", "dsbmip", "egout", "enigma", "flugpl", "gen", "gt2", "khb05250", "lseu", "misc06",
		"mod008", "p0033", "p0282", "p0548", "rgn", "stein27", "vpm1",
		"cap6000", "fiber", "gesa2", "manna81", "modglob", "opt1217", "p2756", "pp08a", "set1ch", "vpm2",
	}
	for _, instance := range slices.Concat(testenv.Known(t, "miplib3"), testenv.Known(t, "miplib2003")) {
		if !slices.Contains(names, instance.Name()) {
			continue
		}
		t.Run(instance.Name(), func(t *testing.T) {
			model, err := mps.ReadFile(instance.Path)
			require.NoError(t, err)
			result := solve(t, model, mip.Options{Workers: 1, NodeLimit: 50_000})
			require.Equal(t, lp.Optimal, result.Status)
			require.NoError(t, model.Verify(result.Values, mip.Tolerance))
			require.InDelta(t, instance.Value, result.Objective, 1.01*mip.DefaultGap*math.Abs(instance.Value)+mip.Tolerance)
			require.LessOrEqual(t, result.Bound, instance.Value+1e-6*math.Abs(instance.Value))
		})
	}
}

// BenchmarkSmallModels is the cost of the many small solves that heuristics make.
func BenchmarkSmallModels(b *testing.B) {
	for name, generate := range map[string]func(uint64) (*lp.Model, float64){"facilities": facilities, "partition": partition} {
		var models []*lp.Model
		for seed := range uint64(20) {
			model, _ := generate(seed)
			models = append(models, model)
		}
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for k := 0; b.Loop(); k++ {
				if _, err := mip.Solve(b.Context(), models[k%len(models)], mip.Options{Workers: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
