// Package enum names the values of the module's enumerations.
package enum

import (
	"fmt"
	"reflect"
)

// Name returns names[value], or something like "Status(9)" if there is none.
func Name[T ~int | ~int8 | ~uint8](value T, names ...string) string {
	if k := int(value); k >= 0 && k < len(names) {
		return names[k]
	}
	return fmt.Sprintf("%s(%d)", reflect.TypeFor[T]().Name(), int(value))
}
