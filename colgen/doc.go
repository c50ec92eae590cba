// Package colgen solves linear and integer programs with too many columns to list.
package colgen
