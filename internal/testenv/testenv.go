// Package testenv holds what the tests of several packages share.
package testenv

import (
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/gomory/gomory/internal/dataset"
)

// Data returns a path under GOMORY_DATA, and skips the test if that is not set.
func Data(tb testing.TB, elements ...string) string {
	tb.Helper()
	root, err := dataset.Root()
	if err != nil {
		tb.Skip(err)
	}
	return filepath.Join(root, filepath.Join(elements...))
}

// Known is [dataset.Known], and skips the test if GOMORY_DATA is not set.
func Known(tb testing.TB, folder string) []dataset.Instance {
	tb.Helper()
	Data(tb)
	instances, err := dataset.Known(folder)
	if err != nil {
		tb.Fatal(err)
	}
	return instances
}

// NoLeaks fails the test if more goroutines run at its end than do now. It does
// not suit a test that runs in parallel with others.
func NoLeaks(tb testing.TB) {
	tb.Helper()
	before := runtime.NumGoroutine()
	tb.Cleanup(func() {
		// A goroutine that has signaled its end may take a moment to be gone.
		for deadline := time.Now().Add(5 * time.Second); runtime.NumGoroutine() > before; time.Sleep(time.Millisecond) {
			if time.Now().After(deadline) {
				stacks := make([]byte, 1<<16)
				tb.Errorf("%d goroutines were left running:\n%s", runtime.NumGoroutine()-before, stacks[:runtime.Stack(stacks, true)])
				return
			}
		}
	})
}
