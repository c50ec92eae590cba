package enum_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gomory/gomory/internal/enum"
)

type color int8

func (c color) String() string { return enum.Name(c, "red", "green") }

func TestName(t *testing.T) {
	for value, want := range map[color]string{-1: "color(-1)", 0: "red", 1: "green", 2: "color(2)"} {
		assert.Equal(t, want, value.String())
	}
}
