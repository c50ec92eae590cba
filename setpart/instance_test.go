package setpart_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart"
)

func TestBuilderNamesTheFirstBadColumn(t *testing.T) {
	for want, add := range map[string]func(*setpart.Builder){
		"column 1 has the cost NaN":        func(b *setpart.Builder) { b.Add(math.NaN()) },
		"column 1 covers row 2, of 2 rows": func(b *setpart.Builder) { b.Add(1, 2) },
		"column 1 lists row 1 twice":       func(b *setpart.Builder) { b.Add(1, 1, 0, 1) },
	} {
		b := setpart.NewBuilder(make([]setpart.Kind, 2))
		b.Add(1, 0)
		add(b)
		b.Add(1, -1)
		_, err := b.Build()
		require.ErrorIs(t, err, lp.ErrInvalid)
		require.ErrorContains(t, err, want)
	}
	_, err := setpart.NewBuilder([]setpart.Kind{9}).Build()
	require.ErrorContains(t, err, "row 0 has the unknown kind 9")
}

func TestBuilderLeavesEarlierInstancesAlone(t *testing.T) {
	b := setpart.NewBuilder(make([]setpart.Kind, 2))
	b.Add(4, 1, 0)
	first, err := b.Build()
	require.NoError(t, err)
	before := first.Model()
	b.Add(5, 1)
	second, err := b.Build()
	require.NoError(t, err)
	assert.Equal(t, before, first.Model())
	assert.Equal(t, 3, second.NumNonzeros())
}

func TestVerify(t *testing.T) {
	in := build(t, []setpart.Kind{setpart.Partition, setpart.Cover, setpart.Pack}, []int{0, 1}, []int{1, 2}, []int{2}, []int{0})
	objective, err := setpart.Verify(in, []int{1, 0})
	require.NoError(t, err)
	assert.InDelta(t, 2, objective, 0)
	for want, columns := range map[string][]int{
		"row 0 is not covered": {1}, "row 1 is not covered": {3},
		"row 0 is covered 2 times": {0, 3}, "row 2 is covered 2 times": {0, 1, 2},
		"column 4, of 4 columns": {4}, "column 0 twice": {0, 0},
	} {
		_, err := setpart.Verify(in, columns)
		require.ErrorContains(t, err, want)
	}
}

func TestFromModel(t *testing.T) {
	model := func() *lp.Model {
		m := &lp.Model{Sense: lp.Maximize, Constant: 2}
		m.AddColumn(lp.Column{Name: "x", Cost: -3, Upper: math.Inf(1), Integer: true})
		m.AddColumn(lp.Binary(5))
		m.AddRow(lp.Row{Name: "r", Lower: -1e30, Upper: -1}, lp.Entry{Index: 0, Value: -1}, lp.Entry{Index: 1, Value: -1})
		m.AddRow(lp.AtMost(3), lp.Entry{Index: 1, Value: 1}, lp.Entry{Index: 1, Value: 1}, lp.Entry{Index: 0, Value: 0})
		return m
	}
	in, err := setpart.FromModel(model())
	require.NoError(t, err)
	assert.Equal(t, "cover pack r", fmt.Sprintf("%v %v %s", in.Kind(0), in.Kind(1), in.RowName(0)))
	objective, err := setpart.Verify(in, []int{1})
	require.NoError(t, err)
	assert.InDelta(t, 7, objective, 0)

	for want, spoil := range map[string]func(*lp.Model){
		"column 1 is continuous and in 2 rows":           func(m *lp.Model) { m.Columns[1].Integer, m.Columns[0].Upper = false, 1 },
		`column 0 ("x") is continuous, and has no bound`: func(m *lp.Model) { m.Columns[0].Integer, m.Columns[0].Cost = false, 1 },
		`column 0 ("x") is semi-continuous`:              func(m *lp.Model) { m.Columns[0].Integer, m.Columns[0].SemiContinuous = false, true },
		`column 0 ("x") has the upper bound +Inf`:        func(m *lp.Model) { m.Rows[0].Upper = -2 },
		"column 1 has the bounds 2 and 2":                func(m *lp.Model) { m.Columns[1].Lower, m.Columns[1].Upper = 2, 2 },
		"special ordered sets": func(m *lp.Model) {
			m.Sets = []lp.SOS{{Type: 1, Columns: []int{0, 1}}}
		},
		"worth taking more than once": func(m *lp.Model) { m.Columns[0].Cost = 1 },
		"has the cost NaN":            func(m *lp.Model) { m.Columns[0].Cost = math.NaN() },
	} {
		m := model()
		spoil(m)
		_, err := setpart.FromModel(m)
		require.ErrorIs(t, err, lp.ErrInvalid)
		require.ErrorContains(t, err, want)
	}
}

func TestGenerateHasTheShapeAskedFor(t *testing.T) {
	options := setpart.GenerateOptions{Rows: 1177, Columns: 20_000, Length: 10.24, Seed: 3}
	in := generate(t, options)
	require.Equal(t, 20_000, in.NumColumns())
	assert.InEpsilon(t, 10.24*20_000, in.NumNonzeros(), 0.005)
	distinct := map[string]bool{}
	for j := range in.NumColumns() {
		_, rows := in.Column(j)
		require.GreaterOrEqual(t, len(rows), 6)
		require.LessOrEqual(t, len(rows), 15)
		distinct[fmt.Sprint(rows)] = true
	}
	assert.Len(t, distinct, in.NumColumns())
	assert.True(t, assert.ObjectsAreEqual(in, generate(t, options)))
}

func TestGenerateIsFeasibleOrRefuses(t *testing.T) {
	for rows := 1; rows <= 13; rows++ {
		for _, length := range []float64{0, 1, 2.5, float64(rows)} {
			for _, columns := range []int{rows/2 + 1, 30} {
				in, err := setpart.Generate(setpart.GenerateOptions{Rows: rows, Columns: columns, Length: length})
				if err != nil {
					require.ErrorIs(t, err, lp.ErrInvalid)
					require.True(t, columns < rows || length > float64(rows), err)
					continue
				}
				_, feasible := optimum(in)
				require.True(t, feasible, "%d rows, %d columns, length %g", rows, columns, length)
			}
		}
	}
}
