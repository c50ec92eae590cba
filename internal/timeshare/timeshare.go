// Package timeshare divides the time to a context's deadline among stages.
package timeshare

import (
	"context"
	"time"
)

// Of returns a context that ends after a share of the time that ctx has left.
// Without a deadline, or with a share of 1 or more, it ends when ctx does.
func Of(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok && share < 1 {
		return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
	}
	return context.WithCancel(ctx)
}
