package config

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/fidhost/fidhost/core"
)

// load reads a config file of some text, and then flags called level and chains.
func load(t *testing.T, text string, args ...string) (*Config, *pflag.FlagSet, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "config.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	flags.Float64("level", 0.95, "")
	flags.Int("chains", 4, "")
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	c, err := Load(path, flags)
	return c, flags, err
}

func TestPrecedence(t *testing.T) {
	for _, c := range []struct {
		file, variable string
		args           []string
		want           string
	}{
		{"", "", nil, "0.95"},
		{"level: 0.9", "", nil, "0.9"},
		{"level: 0.9", "0.8", nil, "0.8"},
		{"level: 0.9", "0.8", []string{"--level=0.7"}, "0.7"},
	} {
		t.Setenv("FIDHOST_LEVEL", c.variable)
		_, flags, err := load(t, c.file, c.args...)
		if got := flags.Lookup("level").Value.String(); err != nil || got != c.want {
			t.Errorf("%+v: the level is %s (%v)", c, got, err)
		}
	}
}

func TestPathsStartAtTheFile(t *testing.T) {
	c, _, err := load(t, "plugin_dirs: [more]\nplugins:\n  a: {command: [./a, x]}\n  b: {command: [python3, b.py]}")
	if err != nil {
		t.Fatal(err)
	}
	base := filepath.Dir(c.path)
	got := slices.Concat(c.Search.Dirs, c.Search.Named["a"].Command, c.Search.Named["b"].Command, []string{c.Search.Named["b"].Dir})
	if want := []string{filepath.Join(base, "more"), filepath.Join(base, "a"), "x", "python3", "b.py", base}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAKeyWithDotsIsHonoured(t *testing.T) {
	sum := strings.Repeat("0", 63) + "7"
	for _, text := range []string{"plugins.a: {command: [a], sha256: " + sum + "}", "plugins: {a: {command: [a]}}\nplugins.a.sha256: " + sum} {
		if c, _, err := load(t, text); err != nil || !slices.Equal(c.Search.Named["a"].SHA256, []string{sum}) {
			t.Errorf("%s: got %v, %v", text, c, err)
		}
	}
}

func TestValuesAreAsTheyAreWritten(t *testing.T) {
	for text, want := range map[string][2]string{"010": {"010", "010"}, "2024.10": {"2024.10", "2024.1"}, "1_000": {"1_000", "1000"}, "2024-01-02": {"2024-01-02", "2024-01-02"}} {
		settings, err := parse([]byte("a: &a " + text + "\nb: *a"))
		asText, _ := texts(settings["b"], false)
		asNumber, _ := texts(settings["b"], true)
		if err != nil || !slices.Equal(slices.Concat(asText, asNumber), want[:]) {
			t.Errorf("%s: got %q and %q (%v)", text, asText, asNumber, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"levle: 0.9":                       `unknown key "levle"; the keys are: chains, level,`,
		"chains: 2.9":                      `chains: invalid value "2.9"`,
		"level: [0.9, 0.8]":                "level takes one value",
		"level: {a: 1}":                    "level takes values as --level does",
		"- level":                          "is not a YAML file of keys and values",
		"plugins: [a]":                     "plugins must map each model's name",
		"plugins: {a: {comand: [a]}}":      `unknown key "comand" under plugins.a`,
		"plugins: {a: {command: []}}":      "plugins.a needs a command",
		"plugins: {'a/b': {command: [a]}}": `"a/b" cannot name a model`,
		"level.x: 0.9":                     `unknown key "level.x"`,
		"level: 0.9\nLevel: 0.8":           "the key level comes twice",
		"level: 0.9\n---\nchains: 2":       "it goes on after a line of ---",
		"plugins: {a: {command: [a]}}\nplugins.a.command: [b]": "plugins.a.command is given twice",
		"plugin_dirs: {a: b}": "must be a list of directories",
	} {
		_, _, err := load(t, text)
		if _, ok := errors.AsType[*core.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a refusal with %q", text, err, want)
		}
	}
}
