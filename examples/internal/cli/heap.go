package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"
)

// A small problem takes less time to solve than its memory takes to fault in
// and to collect. A library must leave the heap alone, but a program may tune it.

const (
	// heapStep is the unit in which the runtime grows the heap.
	heapStep = 4 << 20
	// spareSteps is the free heap that a program starts with.
	spareSteps = 4
	// shortRun is the time for which the collector stays off.
	shortRun = 200 * time.Millisecond
)

// prepareHeap puts off the first collection, and has the start of the heap
// backed by huge pages. It does nothing if the user has tuned the collector,
// or on another system than Linux, where untouched memory may not be free.
func prepareHeap() {
	if runtime.GOOS != "linux" || os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	usual := debug.SetGCPercent(-1)
	time.AfterFunc(shortRun, func() { debug.SetGCPercent(usual) })
	// Only memory that is mapped takes advice. Each block is just too large for the
	// free heap, so the runtime maps whole steps for it, one of which is left
	// over. The blocks themselves are never touched, and so cost nothing.
	for steps := 1; steps <= spareSteps; steps++ {
		adviseHugePages(make([]byte, steps*heapStep+1), (steps+1)*heapStep)
	}
}
