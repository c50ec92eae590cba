package textio

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gomory/gomory/lp"
)

// An Error reports bad input. It wraps lp.ErrInvalid.
type Error struct {
	Package string // the package that was reading
	File    string // empty if the input has no name
	Line    int    // from 1; 0 if the fault is the whole file's
	Cause   error
}

func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, "line "+strconv.Itoa(e.Line))
	}
	if len(place) == 0 {
		return fmt.Sprintf("%s: %v", e.Package, e.Cause)
	}
	return fmt.Sprintf("%s: %s: %v", e.Package, strings.Join(place, ", "), e.Cause)
}

// Unwrap returns lp.ErrInvalid and the cause.
func (e *Error) Unwrap() []error { return []error{lp.ErrInvalid, e.Cause} }

// Quote quotes a piece of input for a message, shortened if it is long.
func Quote(text string) string {
	const longest = 60
	if len(text) > longest {
		return strconv.Quote(strings.ToValidUTF8(text[:longest], "")) + "..."
	}
	return strconv.Quote(text)
}
