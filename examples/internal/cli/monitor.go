package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/gomory/gomory/lp"
)

const (
	// tick is how often the live line is redrawn.
	tick = 100 * time.Millisecond
	// A log gets a line every logNews while the figures change, and else every logQuiet.
	logNews, logQuiet = time.Second, 10 * time.Second
	// maxSamples bounds the history of a long run.
	maxSamples = 4000
)

// A sample is the state at one time. A figure that is not finite is missing.
type sample struct{ seconds, objective, bound float64 }

// A monitor shows progress on standard error and keeps its history for the
// plot. It prints from a timer, so a solver's callback never waits for a terminal.
type monitor struct {
	start    time.Time
	out      io.Writer // nil with -quiet
	terminal *os.File  // out, if it is a terminal

	mutex    sync.Mutex
	timer    *time.Timer
	closed   bool
	latest   lp.Progress
	history  []sample
	news     bool          // the figures changed since the last line
	loggedAt time.Duration // the time of the last line
	live     int           // the length of the live line on the screen
}

func newMonitor(s *settings, stderr io.Writer) *monitor {
	m := &monitor{start: s.start}
	if !s.quiet {
		m.out = stderr
	}
	if file, ok := m.out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		m.terminal = file
	}
	return m
}

func (m *monitor) report(progress lp.Progress) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if len(m.history) == 0 || progress.Objective != m.latest.Objective || progress.Bound != m.latest.Bound {
		if len(m.history) == maxSamples {
			for k := range maxSamples / 2 {
				m.history[k] = m.history[2*k]
			}
			m.history = m.history[:maxSamples/2]
		}
		m.history = append(m.history, sample{time.Since(m.start).Seconds(), progress.Objective, progress.Bound})
		m.news = true
	}
	m.latest = progress
	if m.timer == nil && m.out != nil {
		m.timer = time.AfterFunc(tick, m.show)
	}
}

func (m *monitor) show() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.closed {
		return
	}
	m.timer.Reset(tick)
	now := time.Since(m.start)
	line := describe(now, m.latest)
	if m.terminal != nil {
		// A line that wraps could not be overwritten, and an echoed ^C needs room too.
		if width, _, err := term.GetSize(int(m.terminal.Fd())); err == nil && width > 0 {
			room := max(0, width-len("^C")-1)
			line, m.live = fit(line, room), min(m.live, room)
		}
		fmt.Fprintf(m.out, "\r%-*s", m.live, line)
		m.live = len(line)
	} else if waited := now - m.loggedAt; waited >= logQuiet || m.news && waited >= logNews {
		fmt.Fprintln(m.out, line)
		m.news, m.loggedAt = false, now
	}
}

func describe(now time.Duration, p lp.Progress) string {
	line := fmt.Sprintf("%6.1fs", now.Seconds())
	if finite(p.Objective) {
		line += fmt.Sprintf("  best %.10g", p.Objective+0)
	}
	if finite(p.Bound) {
		line += fmt.Sprintf("  bound %.10g", p.Bound+0)
	}
	if finite(p.Objective - p.Bound) {
		line += "  gap " + gap(p.Objective, p.Bound)
	}
	line += "  " + p.Stage
	if p.Steps > 0 {
		line += fmt.Sprintf(" %d", p.Steps)
	}
	return line
}

// fit drops whole figures from the end of line, since a cut number would be a wrong one.
func fit(line string, room int) string {
	for len(line) > room {
		line = strings.TrimRight(line[:max(0, strings.LastIndex(line, "  "))], " ")
	}
	return line
}

func (m *monitor) logf(format string, args ...any) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.out != nil {
		m.erase()
		fmt.Fprintf(m.out, format+"\n", args...)
	}
}

// erase blanks the live line, and the ^C that a terminal may have echoed after it.
func (m *monitor) erase() {
	if m.live > 0 {
		width := m.live + len("^C")
		if columns, _, err := term.GetSize(int(m.terminal.Fd())); err == nil && columns > 1 {
			width = columns - 1
		}
		fmt.Fprintf(m.out, "\r%*s\r", width, "")
		m.live = 0
	}
}

func (m *monitor) close() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.closed = true
	if m.timer != nil {
		m.timer.Stop()
	}
	m.erase()
}
