// Package compat has the markers that let an exported struct gain fields
// without breaking its users. One goes in as a blank first field, where it takes
// no space.
package compat

// Keyed makes other packages name the fields in a literal. The struct can then
// gain any field that leaves it as comparable as it was.
type Keyed struct{}

// Growable is like [Keyed], and also rules out ==. The struct can then gain any
// field, a slice or a callback too.
type Growable [0]func()
