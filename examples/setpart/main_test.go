package main

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type output struct {
	Status     string
	Objective  float64
	Columns    []int
	Continuous []continuousValue
	Violated   []int   `json:"violated_rows"`
	ListShare  float64 `json:"list_share"`
}

func run(t *testing.T, input string, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	code = program().Run(t.Context(), args, strings.NewReader(input), &out, &errs)
	return code, out.String(), errs.String()
}

func solve(t *testing.T, input string, args ...string) (o output) {
	t.Helper()
	code, stdout, stderr := run(t, input, append(args, "-json")...)
	require.Zero(t, code, stderr)
	require.NoError(t, json.Unmarshal([]byte(stdout), &o))
	return o
}

func TestSample(t *testing.T) {
	best, paper := solve(t, ""), solve(t, "", "-method", "paper")
	assert.Equal(t, "optimal", best.Status)
	assert.Equal(t, "feasible", paper.Status)
	assert.GreaterOrEqual(t, paper.Objective, best.Objective)
	assert.Positive(t, paper.ListShare)
}

func TestCover(t *testing.T) {
	const triangle = "3 3\n5 2 1 2\n9 2 2 3\n6 2 1 3\n"
	want := output{Status: "optimal", Objective: 11, Columns: []int{0, 2}}
	assert.Equal(t, want, solve(t, triangle, "-cover", "-"))
	assert.Equal(t, want, solve(t, triangle, "-format", "rail", "-"))

	code, stdout, stderr := run(t, triangle, "-")
	assert.Zero(t, code)
	assert.Contains(t, stdout, "infeasible")
	assert.Contains(t, stderr, "pass -cover")
}

func TestUncoveredRowIsNamed(t *testing.T) {
	assert.Equal(t, []int{1}, solve(t, "3 1\n5 2 1 3\n", "-").Violated)
	_, stdout, _ := run(t, "ROWS\n N c\n E early\n E late\nCOLUMNS\n x early 1\nRHS\n b early 1 late 1\nBOUNDS\n BV b x\nENDATA\n", "-")
	assert.Contains(t, stdout, "nothing can cover: late")
}

func TestSideRowWithOvertime(t *testing.T) {
	const model = `ROWS
 N cost
 E flight
 L hours
COLUMNS
 long cost 1 flight 1
 long hours 9
 short cost 5 flight 1
 short hours 7
 overtime cost 2 hours -1
RHS
 b flight 1 hours 8
BOUNDS
 BV b long
 BV b short
ENDATA
`
	want := output{Status: "optimal", Objective: 3, Columns: []int{0}, Continuous: []continuousValue{{Column: 2, Value: 1}}}
	assert.Equal(t, want, solve(t, model, "-"))
	_, stdout, _ := run(t, strings.NewReplacer("hours 8", "hours -1", "hours -1\nRHS", "hours 1\nRHS").Replace(model), "-")
	assert.Contains(t, stdout, "cannot be met: hours")
}

func TestExitCodes(t *testing.T) {
	code, _, stderr := run(t, "2 2\n5 2 1 2\n6 1 3\n", "-")
	assert.Equal(t, 1, code)
	assert.Contains(t, stderr, "line 3")
	code, _, _ = run(t, "", "-method", "best")
	assert.Equal(t, 2, code)
}
