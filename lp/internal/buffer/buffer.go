// Package buffer resizes slices whose storage is used again and again.
package buffer

// Resize returns s with length n and unspecified contents.
func Resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, max(n, 2*cap(s)))
	}
	return s[:n]
}

// Filled returns s with n copies of value.
func Filled[T any](s []T, n int, value T) []T {
	s = Resize(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}
