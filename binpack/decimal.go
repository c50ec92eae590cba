package binpack

import (
	"errors"
	"strconv"
	"strings"

	"github.com/gomory/gomory/internal/textio"
)

// A decimal is the exact number digits·10^-places, with as few places as it can have.
type decimal struct {
	digits int64
	places int
}

var (
	errNotNumber = errors.New("is not a number")
	errComma     = errors.New("has a comma: write decimals with a point and blanks between numbers, or put a header such as \"size;demand\" above a table")
	errNegative  = errors.New("is negative")
	errTooLong   = errors.New("has more than 18 digits")
)

// parseDecimal reads a number that is not negative, such as 36.6 or 1e12.
func parseDecimal(text string) (decimal, error) {
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && n >= 0 && n <= MaxCapacity {
		return decimal{digits: n}, nil
	}
	if text = textio.Plain(text); strings.Contains(text, ",") && strings.Trim(text, "0123456789,.") == "" {
		return decimal{}, errComma
	}
	if !isNumber(text) || strings.ContainsAny(text, "iI") {
		return decimal{}, errNotNumber
	}
	mantissa, exponent := text, 0
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		power, err := strconv.ParseInt(text[at+1:], 10, 16)
		if err != nil {
			return decimal{}, errTooLong
		}
		mantissa, exponent = text[:at], int(power)
	}
	whole, fraction, _ := strings.Cut(strings.TrimLeft(mantissa, "+-"), ".")
	digits := strings.TrimRight(whole+fraction, "0")
	places := len(digits) - len(whole) - exponent
	switch digits = strings.TrimLeft(digits, "0"); {
	case digits == "":
		return decimal{}, nil
	case text[0] == '-':
		return decimal{}, errNegative
	}
	n, err := strconv.ParseInt(digits, 10, 64)
	if err != nil || places > maxDecimals {
		return decimal{}, errTooLong
	}
	d := decimal{decimal{n, places}.scaled(max(0, places)), max(0, places)}
	if d.digits > MaxCapacity {
		return decimal{}, errTooLong
	}
	return d, nil
}

// scaled returns d·10^places for at least d's places, or else more than MaxCapacity.
func (d decimal) scaled(places int) int64 {
	n := d.digits
	for range places - d.places {
		if n > MaxCapacity/10 {
			return MaxCapacity + 1
		}
		n *= 10
	}
	return n
}

func (d decimal) String() string { return (&Instance{Decimals: d.places}).FormatSize(d.digits) }
