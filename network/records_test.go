package network_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/internal/testenv"
	"github.com/gomory/gomory/network"
)

// Each file of testdata/records has a cost, and then a line with each commodity's arcs,
// counted from 0 in the order of the instance's file.
func TestRecordsBeatThePublishedDesigns(t *testing.T) {
	files, err := filepath.Glob("testdata/records/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	verified := 0
	for _, known := range testenv.Known(t, "network") {
		text, err := os.ReadFile(filepath.Join("testdata", "records", known.Name()+".txt"))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		require.NoError(t, err)
		var lines [][]int
		for line := range strings.Lines(string(text)) {
			var numbers []int
			for field := range strings.FieldsSeq(line) {
				number, err := strconv.Atoi(field)
				require.NoError(t, err, known.Name())
				numbers = append(numbers, number)
			}
			lines = append(lines, numbers)
		}
		in, err := network.ReadFile(known.Path)
		require.NoError(t, err)
		cost, err := network.Verify(in, lines[1:])
		require.NoError(t, err, known.Name())
		require.Equal(t, float64(lines[0][0]), cost, known.Name())
		require.Less(t, cost, known.Float("best"), known.Name())
		verified++
	}
	require.Len(t, files, verified, "a record is of no known instance")
}
