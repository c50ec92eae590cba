package testenv

import "context"

// A Countdown is a context that ends after so many looks at its Err, which
// interrupts work at a repeatable point. It serves one goroutine.
type Countdown struct {
	context.Context //nolint:containedctx // it is a context
	// Looks are those left. They are negative once it has ended.
	Looks int
}

// Err takes one look.
func (c *Countdown) Err() error {
	if c.Looks--; c.Looks < 0 {
		return context.Canceled
	}
	return nil
}
