package testenv

import "context"

// Countdown returns a context that ends after so many looks at its Err, which
// interrupts work at a repeatable point. It serves one goroutine.
func Countdown(ctx context.Context, looks int) context.Context { return &countdown{ctx, looks} }

type countdown struct {
	context.Context //nolint:containedctx // it is a context
	left            int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}
