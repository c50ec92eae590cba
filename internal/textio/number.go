package textio

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// longestNumber is more characters than any float64 needs, written out in full.
const longestNumber = 2000

// ParseFloat reads a decimal number, with an exponent marked by E or by
// Fortran's D. "Inf", "Infinity" and a number too large for a float64 give ±∞.
// NaN, hexadecimal and digits grouped by underscores are not numbers.
func ParseFloat(field string) (x float64, ok bool) {
	if x, ok := parseShort(field); ok {
		return x, true
	}
	if len(field) > longestNumber || strings.ContainsAny(field, "_xX") {
		return 0, false
	}
	x, err := strconv.ParseFloat(Plain(field), 64)
	return x, (err == nil || errors.Is(err, strconv.ErrRange)) && !math.IsNaN(x)
}

// Plain maps the other ways to write the characters of a number to the usual ones.
func Plain(number string) string { return strings.Map(plainDigit, number) }

func plainDigit(r rune) rune {
	switch {
	case r == 'd' || r == 'D':
		return 'e'
	case r == '−' || r == '–':
		return '-'
	case r >= '＋' && r <= '９': // full-width signs and digits
		return r - '０' + '0'
	}
	return r
}

// parseShort reads up to 15 digits with no exponent, which is nearly every
// number of a real file. Both the digits and the power of ten are then exact
// in a float64, so their quotient is correctly rounded.
func parseShort(field string) (float64, bool) {
	negative := len(field) > 0 && field[0] == '-'
	if negative {
		field = field[1:]
	}
	var mantissa, scale int64
	count := 0
	for i := range len(field) {
		switch c := field[i]; {
		case c-'0' <= 9 && count < 15:
			mantissa = mantissa*10 + int64(c-'0')
			scale *= 10
			count++
		case c == '.' && scale == 0:
			scale = 1
		default:
			return 0, false
		}
	}
	x := float64(mantissa)
	if scale > 1 {
		x /= float64(scale)
	}
	if negative {
		x = -x
	}
	return x, count > 0
}

// finite reads field as a finite number. The error calls it what.
func finite(field, what string) (float64, error) {
	x, ok := ParseFloat(field)
	switch {
	case ok && math.IsInf(x, 0):
		return 0, fmt.Errorf("%s is %s, which is not finite", what, Quote(field))
	case ok:
		return x, nil
	}
	if strings.Contains(field, ",") && isNumeric(field) {
		return 0, fmt.Errorf("%s is %s: write decimals with a point, and no commas in or between numbers", what, Quote(field))
	}
	return 0, fmt.Errorf("%s is %s, which is not a number", what, Quote(field))
}

// whole reads field as an int, which may be written as 12.0 or 1e3.
func whole(field, what string) (int, error) {
	if n, err := strconv.Atoi(field); err == nil {
		return n, nil
	}
	x, err := finite(field, what)
	switch {
	case err != nil:
		return 0, err
	case x != math.Trunc(x):
		return 0, fmt.Errorf("%s is %s, which is not a whole number", what, Quote(field))
	case math.Abs(x) >= min(1<<53, math.MaxInt):
		return 0, fmt.Errorf("%s is %s, which is too large", what, Quote(field))
	}
	return int(x), nil
}
