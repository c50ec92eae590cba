package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gomory/gomory/examples/internal/picture"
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
	PictureVar(flags, &s.plot, "plot", "plot the bound and the best solution over time in `file` (.svg or .png)")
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
	return s, nil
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

// PictureVar declares a flag for a picture's path. A wrong ending or a missing
// folder is reported before any solving.
func PictureVar(flags *flag.FlagSet, path *string, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		*path = text
		if _, err := os.Stat(filepath.Dir(text)); err != nil {
			return err
		}
		return picture.CheckPath(text)
	})
}

// ChoiceVar declares a flag that takes one of the choices. The first is the default.
func ChoiceVar(flags *flag.FlagSet, choice *string, name, usage string, choices ...string) {
	*choice = choices[0]
	list := strings.Join(choices, ", ")
	flags.Func(name, fmt.Sprintf("%s: %s (default %s)", usage, list, choices[0]), func(text string) error {
		if *choice = strings.ToLower(text); !slices.Contains(choices, *choice) {
			return errors.New("expected one of " + list)
		}
		return nil
	})
}
