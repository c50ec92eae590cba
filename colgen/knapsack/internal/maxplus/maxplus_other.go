//go:build !amd64 || purego

package maxplus

const accelerated = false

// mergeAVX2 is never called.
func mergeAVX2(_, _, _ *int64, _ int, _ int64) {}
