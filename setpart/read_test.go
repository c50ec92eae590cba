package setpart_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mps"
	"github.com/gomory/gomory/setpart"
)

// One matrix in the two layouts.
const (
	byColumn = "3 4\n10 2 2 1\n7.5 1 3\n9 2 2 3\n4 1 1\n"
	byRow    = "3 4\n10 7.5 9 4\n2 1 4\n2\n1 3\n2 2 3\n"
)

func read(tb testing.TB, text string, options setpart.ReadOptions) *lp.Model {
	tb.Helper()
	in, err := options.Read(strings.NewReader(text))
	require.NoError(tb, err)
	return in.Model()
}

func TestReadLayouts(t *testing.T) {
	model := read(t, byColumn, setpart.ReadOptions{})
	assert.Equal(t, lp.Exactly(1), model.Rows[2])
	assert.Equal(t, lp.Binary(10, lp.Entry{Index: 0, Value: 1}, lp.Entry{Index: 1, Value: 1}), model.Columns[0])
	assert.Equal(t, read(t, byRow, setpart.ReadOptions{}), read(t, byColumn, setpart.ReadOptions{Cover: true}))
	assert.Equal(t, model, read(t, "\ufeff# a note\r\n"+strings.ReplaceAll(byColumn, "\n", "\t\r\n\r\n"), setpart.ReadOptions{}))

	var file bytes.Buffer
	require.NoError(t, mps.Write(&file, model))
	assert.Equal(t, model.Columns, read(t, file.String(), setpart.ReadOptions{}).Columns)
}

func TestReadNamesLineAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"": "no instance",
		strings.Replace(byColumn, "4 1 1", "4 1 5", 1):                     "5",
		strings.Replace(byColumn, "9 2 2", "9 2 3", 1):                     "column 3 lists row 3 twice",
		strings.Replace(byColumn, "7.5", "1e25", 1):                        "too large",
		strings.Replace(byRow, "2 2 3", "2 2 x", 1):                        "by row",
		strings.TrimSuffix(byColumn, "1\n"):                                "a row of a column",
		byColumn + "8\n":                                                   "the last of the 4 columns",
		"99999999999 1\n":                                                  "the number of rows",
		"1 1\n5 1 1\n":                                                     "name the format",
		"ROWS\n N c\n E r\n E s\nCOLUMNS\n x r 1 s 1\nRHS\n b r 2\nENDATA": `column 0 ("x") is continuous and in 2 rows`,
	} {
		_, err := setpart.Read(strings.NewReader(text))
		require.ErrorIs(t, err, lp.ErrInvalid, text)
		require.ErrorContains(t, err, want)
	}
	assert.Equal(t, lp.AtLeast(1), read(t, "1 1\n5 1 1\n", setpart.ReadOptions{Format: setpart.ByRow}).Rows[0])
}

// FuzzRead checks that any input gives an error or an instance that can be solved.
func FuzzRead(f *testing.F) {
	f.Add(byColumn, false)
	f.Add(byColumn, true)
	f.Add(byRow, false)
	f.Add("ROWS\n N c\n L r\nCOLUMNS\n x c -1 r 1\nRHS\n b r 1\nBOUNDS\n BV b x\nENDATA\n", false)
	f.Fuzz(func(t *testing.T, text string, cover bool) {
		in, err := setpart.ReadOptions{Cover: cover}.Read(strings.NewReader(text))
		if err != nil {
			require.ErrorIs(t, err, lp.ErrInvalid)
			return
		}
		for _, method := range methods {
			result, err := setpart.Solve(t.Context(), in, setpart.Options{Method: method, Workers: 1, WorkLimit: 100_000})
			require.NoError(t, err)
			if in.NumRows() <= 10 && result.Status == lp.Infeasible {
				_, feasible := optimum(in)
				require.False(t, feasible)
			}
		}
	})
}
