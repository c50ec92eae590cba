package cli

import (
	"context"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp"
)

// echo reads one number and calls it the objective. Its sample waits for the time limit.
func echo(ctx context.Context, job Job) (Answer, error) {
	if job.Input == nil {
		<-ctx.Done()
		return Answer{Status: lp.Unknown, Objective: 5, Bound: math.Copysign(0, -1)}, nil
	}
	scanner, err := textio.NewScanner("echo", job.Input)
	if err != nil {
		return Answer{}, err
	}
	x, err := scanner.Float("the number")
	if job.Progress != nil {
		job.Progress(lp.Progress{Objective: x + 1, Bound: math.Inf(-1)})
	}
	job.Logf("read")
	return Answer{
		Status: lp.Feasible, Objective: x, Bound: math.Inf(-1),
		Fields: []Field{{"seed", job.Seed}},
		Text:   func(w io.Writer) { fmt.Fprintln(w, "solution") },
	}, err
}

func run(t *testing.T, stdin string, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, log strings.Builder
	program := Program{Name: "echo", Solve: echo, Flags: func(flags *flag.FlagSet) {
		ChoiceVar(flags, new(string), "method", "the method", "best", "paper")
	}}
	code = program.Run(t.Context(), args, strings.NewReader(stdin), &out, &log)
	return code, out.String(), log.String()
}

func TestOutput(t *testing.T) {
	code, stdout, stderr := run(t, "2.5", "-quiet", "-", "-json", "-seed", "7")
	assert.Equal(t, exitOK, code)
	assert.Regexp(t, `^\{"status":"feasible","objective":2.5,"bound":null,"seconds":[0-9.e-]+,"seed":7\}\n$`, stdout)
	assert.Empty(t, stderr)

	_, stdout, stderr = run(t, "2.5", "-")
	assert.Regexp(t, `^status +feasible\nobjective +2.5\nseconds .*\n\nsolution\n$`, stdout)
	assert.Equal(t, "read\n", stderr)

	_, stdout, _ = run(t, "", "-json", "-time", "0.001")
	assert.Contains(t, stdout, `"status":"unknown","objective":null,"bound":0,`)
}

func TestExitCodes(t *testing.T) {
	for args, want := range map[string]int{
		"-h": exitOK, "-": exitBadInput, "missing.txt": exitBadInput,
		"-nope": exitBadFlags, "a b": exitBadFlags, "-time -1s": exitBadFlags, "-time 1h5": exitBadFlags, "-workers -1": exitBadFlags,
		"-plot a.pdf": exitBadFlags, "-plot missing/a.svg": exitBadFlags, "-method mine": exitBadFlags,
		"-plot a.svg a.svg": exitBadFlags, "-plot cli.go/a.svg": exitBadFlags,
	} {
		code, stdout, stderr := run(t, "x", strings.Fields(args)...)
		assert.Equal(t, want, code, args)
		assert.Equal(t, want == exitOK, stdout != "", args)
		assert.Equal(t, want == exitOK, stderr == "", args)
	}
	_, _, stderr := run(t, "\nx", "-quiet", "-")
	assert.Equal(t, "echo: standard input, line 2: the number is \"x\", which is not a number\n", stderr)
}

func TestPlot(t *testing.T) {
	for name, want := range map[string]string{"a.svg": "best solution: 2.5", "a.PNG": "\x89PNG"} {
		path := filepath.Join(t.TempDir(), name)
		code, _, _ := run(t, "2.5", "-quiet", "-plot", path, "-")
		require.Equal(t, exitOK, code)
		file, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Contains(t, string(file), want)
	}
}

// A closedPipe is standard output after its reader has left.
type closedPipe struct{}

func (closedPipe) Write([]byte) (int, error) { return 0, syscall.EPIPE }

func TestOneFailedOutputCostsNoOther(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.svg")
	program := Program{Name: "echo", Solve: func(context.Context, Job) (Answer, error) {
		return Answer{Save: func() error { return os.ErrPermission }}, nil
	}}
	var out strings.Builder
	assert.Equal(t, exitBadInput, program.Run(t.Context(), []string{"-plot", path}, nil, &out, io.Discard))
	assert.Contains(t, out.String(), "status")
	require.NoError(t, os.Remove(path))

	program.Solve = echo
	assert.Equal(t, exitOK, program.Run(t.Context(), []string{"-plot", path, "-"}, strings.NewReader("1"), closedPipe{}, io.Discard))
	assert.FileExists(t, path)
}

func TestWarningsAreFew(t *testing.T) {
	var log strings.Builder
	warn := Program{Name: "echo"}.warner(&log)
	for range 100 {
		warn(os.ErrClosed)
	}
	assert.Equal(t, strings.Repeat("echo: warning: file already closed\n", maxWarnings)+"echo: further warnings are not shown\n", log.String())
}

func TestNamesStayOnTheirLine(t *testing.T) {
	assert.Equal(t, []string{"größe <1>", `"a\nb\x1b[2J"`}, []string{Name("größe <1>"), Name("a\nb\x1b[2J")})
}

func TestANarrowLineKeepsWholeFigures(t *testing.T) {
	const line = "   1.5s  best 151284  bound 130769"
	assert.Equal(t, []string{line, "   1.5s  best 151284", ""}, []string{fit(line, len(line)), fit(line, len(line)-1), fit(line, 3)})
}

func TestAMissingSolverIsABadFlag(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	flags := flag.NewFlagSet("echo", flag.ContinueOnError)
	SolverVar(flags, new(string), "the solver")
	require.NoError(t, flags.Set("solver", OwnSolver))
	require.ErrorIs(t, flags.Set("solver", "cbc"), exec.ErrNotFound)
}

func TestLogIsThrottled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		m := newMonitor(&settings{start: time.Now()}, &log)
		for step := range int64(2 * maxSamples) {
			m.report(lp.Progress{Stage: "search", Objective: float64(2*maxSamples + 9 - step), Bound: 9, Steps: step})
		}
		time.Sleep(12 * time.Second)
		m.close()
		const line = "s  best 10  bound 9  gap 10.00%  search 7999\n"
		assert.Equal(t, "   1.0"+line+"  11.0"+line, log.String())
		assert.LessOrEqual(t, len(m.history), maxSamples)
	})
}
