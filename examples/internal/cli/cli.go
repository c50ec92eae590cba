// Package cli is the plumbing of the example programs: their shared flags,
// input, progress, Ctrl-C, output and exit codes. A program's main is
//
//	func main() { program().Main() }
//
// and its tests call [Program.Run].
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/gomory/gomory/internal/picture"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp"
)

// The exit codes.
const (
	exitOK       = 0
	exitBadInput = 1
	exitBadFlags = 2
)

const (
	maxWarnings = 10
	sigpipe     = syscall.Signal(13) // not every system has the name
)

// A Program is what one example adds to the plumbing.
type Program struct {
	Name string
	// About follows the usage line in the help: what it solves and reads.
	About string
	// Flags, unless nil, declares the program's own flags.
	Flags func(*flag.FlagSet)
	// Solve reads the job's input and solves it. The context ends at the time
	// limit or on Ctrl-C. An error exits with 1, or with 2 if it is from [BadFlags].
	Solve func(ctx context.Context, job Job) (Answer, error)
}

// A Job is what the command line asks of [Program.Solve].
type Job struct {
	// Input is the file or standard input, for a package's Read. It is nil if
	// none was given, and the program then solves its sample.
	Input io.Reader
	// Path is the FILE argument.
	Path    string
	Workers int
	Seed    uint64
	// Progress is for the solver's options. It is nil if nobody is watching.
	Progress func(lp.Progress)
	// Logf writes a line to standard error, unless -quiet is set.
	Logf func(format string, args ...any)
	// Warn is for the options of a package's Read. It writes the first few
	// doubts about the input to standard error, even with -quiet.
	Warn func(error)
}

type flagError struct{ error }

// BadFlags returns an error for flags that do not fit each other or the input.
func BadFlags(format string, args ...any) error { return flagError{fmt.Errorf(format, args...)} }

// Main runs the program on the process's arguments and exits.
func (p Program) Main() {
	prepareHeap()
	os.Exit(p.Run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// Run runs the program and returns its exit code.
func (p Program) Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	settings, err := p.parse(args, stdout)
	if err == nil {
		err = p.run(ctx, settings, stdin, stdout, stderr)
	}
	switch {
	case err == nil || errors.Is(err, flag.ErrHelp):
		return exitOK
	case errors.As(err, new(flagError)):
		fmt.Fprintf(stderr, "%s: %v\nRun %s -h for the flags.\n", p.Name, err, p.Name)
		return exitBadFlags
	}
	fmt.Fprintln(stderr, p.prefixed(err))
	return exitBadInput
}

func (p Program) run(ctx context.Context, settings *settings, stdin io.Reader, stdout, stderr io.Writer) error {
	input, err := p.load(settings.path, stdin)
	if err != nil {
		return err
	}
	// Until here Ctrl-C ends the process, which may be waiting for a terminal.
	// From here the first one asks for the best so far, and a second ends it.
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	if settings.limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, settings.start.Add(settings.limit))
		defer cancel()
	}
	monitor := newMonitor(settings, stderr)
	job := Job{Input: input, Path: settings.path, Workers: settings.workers, Seed: settings.seed, Logf: monitor.logf}
	job.Warn = p.warner(stderr)
	if !settings.quiet || settings.plot != "" {
		job.Progress = monitor.report
	}
	answer, err := p.Solve(ctx, job)
	monitor.close()
	if err != nil {
		return err
	}
	seconds := time.Since(settings.start).Seconds()
	if answer.Save != nil || settings.plot != "" {
		// A reader that leaves early, as head does, must not cost the files.
		pipe := make(chan os.Signal, 1)
		signal.Notify(pipe, sigpipe)
		defer signal.Stop(pipe)
	}
	if err = answer.write(stdout, settings.json, seconds); errors.Is(err, syscall.EPIPE) {
		err = nil
	}
	if answer.Save != nil {
		err = errors.Join(err, answer.Save())
	}
	if settings.plot != "" {
		objective, bound := answer.figures()
		monitor.history = append(monitor.history, sample{seconds, objective, bound})
		err = errors.Join(err, plot(p.title(settings.path, answer), monitor.history).Save(settings.plot))
	}
	return err
}

// warner returns the function for [Job.Warn].
func (p Program) warner(stderr io.Writer) func(error) {
	count := 0
	return func(err error) {
		if count++; count <= maxWarnings {
			fmt.Fprintf(stderr, "%s: warning: %s\n", p.Name, strings.TrimPrefix(err.Error(), p.Name+": "))
		} else if count == maxWarnings+1 {
			fmt.Fprintf(stderr, "%s: further warnings are not shown\n", p.Name)
		}
	}
}

// title is that of the plot.
func (p Program) title(path string, answer Answer) string {
	name := "sample"
	if path != "" {
		name = picture.Shorten(filepath.Base(path), 56)
	}
	return fmt.Sprintf("%s %s: %s", p.Name, name, answer.status())
}

// load reads and decodes the whole input.
func (p Program) load(path string, stdin io.Reader) (io.Reader, error) {
	read := func(r io.Reader) (io.Reader, error) {
		scanner, err := textio.NewScanner(p.Name, r)
		if err != nil {
			return nil, err
		}
		return scanner.Reader(), nil
	}
	switch path {
	case "":
		return nil, nil
	case "-":
		return read(standardInput{stdin})
	}
	return textio.ReadFile(p.Name, path, read)
}

type standardInput struct{ io.Reader }

func (standardInput) Name() string { return "standard input" }

// prefixed starts the message with the program's name, once.
func (p Program) prefixed(err error) string {
	return p.Name + ": " + strings.TrimPrefix(err.Error(), p.Name+": ")
}
