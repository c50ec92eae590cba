package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gomory/gomory/internal/picture"
	"github.com/gomory/gomory/internal/textio"
)

// maxWorkers keeps a mistyped -workers from exhausting the memory.
const maxWorkers = 4096

// settings are the shared flags and the FILE argument.
type settings struct {
	start       time.Time
	path, plot  string
	limit       time.Duration
	workers     int
	seed        uint64
	json, quiet bool
}

// parse reads flags before and after the file. It prints the help if asked.
func (p Program) parse(args []string, help io.Writer) (*settings, error) {
	s := &settings{start: time.Now(), limit: time.Minute}
	flags := flag.NewFlagSet(p.Name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	DurationVar(flags, &s.limit, "time", "time `limit`, as in 90s or 5m; 0 for none (default 60s)")
	flags.IntVar(&s.workers, "workers", 0, "`number` of workers (default: one per core)")
	flags.Uint64Var(&s.seed, "seed", 0, "`seed` of the random choices")
	flags.BoolVar(&s.json, "json", false, "print the result as one JSON object")
	flags.BoolVar(&s.quiet, "quiet", false, "print no progress")
	PictureVar(flags, &s.plot, "plot", "plot the bound and the best solution over time")
	if p.Flags != nil {
		p.Flags(flags)
	}
	var files []string
	err := flags.Parse(args)
	for err == nil && flags.NArg() > 0 {
		files = append(files, flags.Arg(0))
		err = flags.Parse(flags.Args()[1:])
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprintf(help, "Usage: %s [flags] [FILE]\n\n%s\nWith no FILE it solves a built-in sample; - is standard input; gzip is detected.\n\n",
			p.Name, strings.TrimSpace(p.About))
		flags.SetOutput(help)
		flags.PrintDefaults()
		return nil, err
	case err != nil:
		return nil, flagError{err}
	case len(files) > 1:
		return nil, BadFlags("expected one file, got %q", files)
	case slices.Contains(files, ""):
		return nil, BadFlags("the file name is empty")
	case s.workers < 0 || s.workers > maxWorkers:
		return nil, BadFlags("-workers must be from 0 to %d", maxWorkers)
	case len(files) == 1:
		s.path = files[0]
	}
	return s, checkOutputs(flags, s.path)
}

// DurationVar declares a flag for a duration that is not negative. A bare
// number is in seconds.
func DurationVar(flags *flag.FlagSet, duration *time.Duration, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		d, err := time.ParseDuration(text)
		if err != nil && strings.Trim(text, "0123456789.") == "" {
			d, err = time.ParseDuration(text + "s")
		}
		if err != nil || d < 0 {
			return errors.New("expected a duration such as 90s or 5m")
		}
		*duration = d
		return nil
	})
}

// An output is a flag for a file to be written.
type output struct {
	path  *string
	check func(path string) error // unless nil
}

func (output) String() string { return "" }

func (o output) Set(path string) error {
	if *o.path = path; path == "" || path == "-" {
		return errors.New("expected the name of a file")
	}
	if o.check != nil {
		if err := o.check(path); err != nil {
			return err
		}
	}
	return textio.CheckWritable(path)
}

// OutputVar declares a flag for a file to be written. A path that cannot be
// written is reported before any solving.
func OutputVar(flags *flag.FlagSet, path *string, name, usage string) {
	flags.Var(output{path: path}, name, usage)
}

// PictureVar is [OutputVar] for a picture.
func PictureVar(flags *flag.FlagSet, path *string, name, usage string) {
	flags.Var(output{path: path, check: picture.CheckPath}, name, usage+" in this .svg or .png `file`")
}

// checkOutputs refuses an output that would replace the input or another output.
func checkOutputs(flags *flag.FlagSet, input string) (err error) {
	paths := []string{input}
	flags.Visit(func(f *flag.Flag) {
		if o, ok := f.Value.(output); ok {
			if slices.ContainsFunc(paths, func(other string) bool { return sameFile(other, *o.path) }) {
				err = BadFlags("-%s %s would replace the input or another output", f.Name, *o.path)
			}
			paths = append(paths, *o.path)
		}
	})
	return err
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if second, other := os.Stat(b); err == nil && other == nil {
		return os.SameFile(first, second)
	}
	return filepath.Clean(a) == filepath.Clean(b)
}

// ChoiceVar declares a flag that takes one of the choices. The first is the default.
func ChoiceVar(flags *flag.FlagSet, choice *string, name, usage string, choices ...string) {
	flags.Func(name, fmt.Sprintf("%s: %s (default %s)", usage, strings.Join(choices, ", "), choices[0]), chooser(choice, choices...))
}

func chooser(choice *string, choices ...string) func(string) error {
	*choice = choices[0]
	return func(text string) error {
		if *choice = strings.ToLower(text); !slices.Contains(choices, *choice) {
			return errors.New("expected one of " + strings.Join(choices, ", "))
		}
		return nil
	}
}

// MethodVar declares -method, which is "default" or "paper". The paper's method is as described.
func MethodVar(flags *flag.FlagSet, method *string, paper string) {
	flags.Func("method", "`name` of the method: default for our best, or paper for "+paper, chooser(method, "default", "paper"))
}

// OwnSolver is the default of -solver.
const OwnSolver = "gomory"

// SolverVar declares -solver. One that is not installed is reported before any solving.
func SolverVar(flags *flag.FlagSet, solver *string, usage string) {
	choose := chooser(solver, OwnSolver, "cbc", "highs")
	flags.Func("solver", "`name` of "+usage+": gomory, or an installed cbc or highs (default gomory)", func(text string) error {
		err := choose(text)
		if err == nil && *solver != OwnSolver {
			_, err = exec.LookPath(*solver)
		}
		return err
	})
}

// NumberVar declares a flag for a finite number that is at least least.
func NumberVar(flags *flag.FlagSet, name, usage string, least float64, set func(float64)) {
	flags.Func(name, usage, func(text string) error {
		x, ok := textio.ParseFloat(text)
		if !ok || math.IsInf(x, 0) {
			return errors.New("expected a finite number")
		}
		if x < least {
			return fmt.Errorf("must be at least %g", least)
		}
		set(x)
		return nil
	})
}
