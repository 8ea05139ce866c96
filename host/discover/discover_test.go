package discover

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// install makes a directory of empty programs for some models.
func install(t *testing.T, names ...string) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range names {
		if runtime.GOOS == "windows" {
			name += ".exe"
		}
		if err := os.WriteFile(filepath.Join(dir, prefix+name), nil, 0o700); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestOrderOfSearch(t *testing.T) {
	configured, path := install(t, "a", "b"), install(t, "a", "b", "c")
	t.Setenv("PATH", path)
	s := Search{Named: map[string]Plugin{"a": {Command: []string{"named"}}}, Dirs: []string{configured}}
	for name, want := range map[string]string{"a": "named", "b": configured, "c": path} {
		if found, err := s.Find(name); err != nil || !strings.HasPrefix(found.Command[0], want) {
			t.Errorf("%s is %q (%v), want it from %s", name, found.Command, err, want)
		}
	}
	if got := s.Names(); !slices.Equal(got, []string{"a", "b", "c"}) {
		t.Errorf("the names are %q", got)
	}
}

func TestNeverRunsAProgramFromTheWorkingDirectory(t *testing.T) {
	t.Chdir(install(t, "here"))
	t.Setenv("PATH", "."+string(os.PathListSeparator)+install(t, "other"))
	for _, name := range []string{"here", "other/../fidhost-other"} {
		if _, err := (Search{}).Find(name); err == nil || !strings.Contains(err.Error(), "the models installed are: other") {
			t.Errorf("%s: got %v, want it unknown", name, err)
		}
	}
}
