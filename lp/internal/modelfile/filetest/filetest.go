// Package filetest holds the checks that the tests of both file formats run.
package filetest

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp"
)

// A Format is a reader and its writer.
type Format struct {
	Read  func(io.Reader) (*lp.Model, error)
	Write func(io.Writer, *lp.Model) error
}

// RoundTrip checks that model, whose parts all have names, reads back as it was written.
func (f Format) RoundTrip(t *testing.T, model *lp.Model) {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, f.Write(&file, model))
	got, err := f.Read(bytes.NewReader(file.Bytes()))
	require.NoError(t, err, "%.2000s", &file)
	require.Len(t, got.Rows, len(model.Rows))
	require.Len(t, got.Columns, len(model.Columns))
	if got.Name != model.Name || got.Sense != model.Sense || got.Constant != model.Constant {
		t.Fatalf("the name, sense and constant became %q, %d, %g", got.Name, got.Sense, got.Constant)
	}
	near := func(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-15*math.Abs(a) }
	for i, want := range model.Rows {
		row := got.Rows[i]
		if row.Name != want.Name && want.Name != "" || !near(want.Lower, row.Lower) || !near(want.Upper, row.Upper) {
			t.Fatalf("row %+v became %+v", want, row)
		}
	}
	for j, want := range model.Columns {
		if !sameColumn(want, got.Columns[j]) {
			t.Fatalf("column %+v became %+v", want, got.Columns[j])
		}
	}
}

func sameColumn(a, b lp.Column) bool {
	difference := map[int]float64{}
	for _, e := range a.Entries {
		difference[e.Index] += e.Value
	}
	for _, e := range b.Entries {
		difference[e.Index] -= e.Value
	}
	for _, d := range difference {
		if d != 0 {
			return false
		}
	}
	return a.Name == b.Name && a.Cost == b.Cost && a.Lower == b.Lower && a.Upper == b.Upper &&
		a.Integer == b.Integer && a.SemiContinuous == b.SemiContinuous
}

// RandomModels round-trips seeded models with awkward names and every kind of bound.
func (f Format) RandomModels(t *testing.T) {
	t.Helper()
	names := []string{
		"x", "x", "y[1,2]", "two words", " ", "line\nbreak", "tab\t", "größe", "日本", "no\u00a0break", "\xff\x00", "*star", "$cash", "#1",
		"'MARKER'", "MARKER", "RHS", "rhs", "ENDATA", "NAME", "OBJSENSE", "obj", "bounds", "C0", "C1", "R0", "R1", "R0_upper", "1", "1e5", "e1", ".5",
		"inf", "free", "End", "st", "subject", "to", "a+b", "a:b", "a<=b", `back\slash`, `"quoted"`, "/*", "<svg>&", strings.Repeat("long", 100),
	}
	random := rand.New(rand.NewPCG(1, 2))
	name := func() string { return names[random.IntN(len(names))] }
	number := func() float64 {
		return [...]float64{0, 1, -1, 7, random.NormFloat64(), 1e-9 * random.NormFloat64(), 1e15 * random.NormFloat64()}[random.IntN(7)]
	}
	bounds := func() (lower, upper float64) {
		a, b := number(), number()
		return [...]float64{min(a, b), min(a, b), math.Inf(-1)}[random.IntN(3)], [...]float64{max(a, b), max(a, b), math.Inf(1)}[random.IntN(3)]
	}
	for range 1500 {
		model := &lp.Model{Name: name(), Sense: lp.Sense(random.IntN(2)), Constant: number()}
		for range random.IntN(5) {
			lower, upper := bounds()
			model.AddRow(lp.Row{Name: name(), Lower: lower, Upper: upper})
		}
		for range random.IntN(6) {
			column := lp.Column{Name: name(), Cost: number(), Integer: random.IntN(3) == 0, SemiContinuous: random.IntN(5) == 0}
			if column.Lower, column.Upper = bounds(); random.IntN(10) == 0 {
				column.Lower, column.Upper = number(), number()
			}
			for range random.IntN(2*len(model.Rows) + 1) {
				column.Entries = append(column.Entries, lp.Entry{Index: random.IntN(len(model.Rows)), Value: number()})
			}
			model.AddColumn(column)
		}
		f.RoundTrip(t, model)
	}
}

// PublicFiles reads the public files with this ending in the given folders.
// Each must be refused as unsupported, or be valid and survive a round trip.
func (f Format) PublicFiles(t *testing.T, ending string, folders ...string) {
	t.Helper()
	for _, folder := range folders {
		for _, instance := range testenv.Known(t, folder) {
			if !strings.HasSuffix(instance.File, ending) {
				continue
			}
			t.Run(instance.File, func(t *testing.T) {
				model, err := textio.ReadFile("test", instance.Path, f.Read)
				if instance.Status == "unsupported" {
					require.ErrorIs(t, err, errors.ErrUnsupported)
					return
				}
				require.NoError(t, err)
				require.NoError(t, model.Validate())
				require.NotEmpty(t, model.Columns)
				if len(model.Rows)+len(model.Columns) < 5000 {
					f.RoundTrip(t, model)
				}
			})
		}
	}
}

// Fuzz checks that any text is refused as invalid, or gives a valid model that
// survives a round trip.
func (f Format) Fuzz(t *testing.T, text string) {
	t.Helper()
	model, err := f.Read(strings.NewReader(text))
	if err != nil {
		require.ErrorIs(t, err, lp.ErrInvalid)
		return
	}
	require.NoError(t, model.Validate())
	f.RoundTrip(t, model)
}
