package gomory_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestReadmeProgramPrintsWhatItsCommentSays(t *testing.T) {
	readme, err := os.ReadFile("README.md")
	require.NoError(t, err)
	program := regexp.MustCompile("(?s)```go\\s+(.*?)```").FindSubmatch(readme)
	require.NotNil(t, program)
	promise := regexp.MustCompile(`Println\(.*\) // (.*)`).FindSubmatch(program[1])
	require.NotNil(t, promise)

	file := filepath.Join(t.TempDir(), "main.go")
	require.NoError(t, os.WriteFile(file, program[1], 0o600))
	output, err := exec.CommandContext(t.Context(), "go", "run", file).CombinedOutput()
	require.NoError(t, err, string(output))
	require.Equal(t, strings.TrimSpace(string(promise[1])), strings.TrimSpace(string(output)))
}
