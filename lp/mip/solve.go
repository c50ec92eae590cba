// Package mip solves mixed-integer programs by branch and cut.
package mip

import (
	"context"
	"errors"
	"fmt"

	"github.com/gomory/gomory/lp"
)

// Solve solves model by branch and cut.
func Solve(_ context.Context, model *lp.Model, _ Options) (Result, error) {
	if err := model.Validate(); err != nil {
		return Result{}, err
	}
	return Result{}, fmt.Errorf("mip: the search is not written yet: %w", errors.ErrUnsupported)
}
