// Package config reads the config file and the FIDHOST_* variables.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/discover"
)

// localFile is the name under which a project might keep a config. A config names
// programs to run, so it is never loaded unasked.
const localFile = "fidhost.yaml"

// Repeatable is the annotation of a flag that may have a list of values. One whose type is LIST, or
// has an = in it, needs none.
const Repeatable = "repeatable"

// Config is what the file and the variables say.
type Config struct {
	Search discover.Search

	// Hint, if not empty, tells the user of a config that was not loaded.
	Hint string

	path  string
	keys  []string // at the top of the file
	viper *viper.Viper
}

// Load reads the config file at path, or else the one that FIDHOST_CONFIG names,
// or else the user's own if there is one. Each of the flags that the command line
// did not set takes its value from a variable or, failing that, the file. A fault
// is a [core.InputError].
func Load(path string, flags *pflag.FlagSet) (*Config, error) {
	c := &Config{viper: viper.New()}
	c.viper.SetEnvPrefix("fidhost")
	c.viper.AutomaticEnv()
	if err := c.read(cmp.Or(path, c.viper.GetString("config"))); err != nil {
		return nil, err
	}
	if err := c.checkKeys(flags); err != nil {
		return nil, err
	}
	if err := c.readSearch(); err != nil {
		return nil, err
	}

	var errs []error
	flags.VisitAll(func(flag *pflag.Flag) {
		if !flag.Changed {
			errs = append(errs, c.apply(flag))
		}
	})
	return c, errors.Join(errs...)
}

// Path returns that of the config file, however it was found. The user's own may not exist.
func (c *Config) Path() string { return c.path }

func (c *Config) read(path string) error {
	asked := path != ""
	if !asked {
		if _, err := os.Stat(localFile); err == nil {
			c.Hint = fmt.Sprintf("%s here was not loaded, since a config can name programs to run; add --config %[1]s to use it", localFile)
		}
		dir, _ := os.UserConfigDir() // a user with no home has no config
		if dir == "" {
			return nil
		}
		path = filepath.Join(dir, "fidhost", "config.yaml")
	}

	c.path = path
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) && !asked {
		return nil
	} else if err != nil {
		return core.Refuse("cannot read the config file: %v; check --config and FIDHOST_CONFIG", err)
	}
	settings, err := parse(text)
	if err != nil {
		return core.Refuse("%s is not a YAML file of keys and values: %v", path, err)
	}
	c.keys = slices.Sorted(maps.Keys(settings))
	return c.viper.MergeConfigMap(settings)
}

// key returns the config key of a flag.
func key(flag *pflag.Flag) string { return strings.ReplaceAll(flag.Name, "-", "_") }

// checkKeys refuses unknown keys, which viper would pass over.
func (c *Config) checkKeys(flags *pflag.FlagSet) error {
	known := []string{"plugin_dirs", "plugins"}
	flags.VisitAll(func(flag *pflag.Flag) { known = append(known, key(flag)) })
	slices.Sort(known)
	for _, top := range c.keys {
		if !slices.Contains(known, top) {
			return core.Refuse("%s: unknown key %q; the keys are: %s", c.path, top, strings.Join(known, ", "))
		}
	}
	return nil
}

// apply gives a flag its configured value. That goes through the flag's own
// parser as text, because viper's conversions would turn 2.9 into 2.
func (c *Config) apply(flag *pflag.Flag) error {
	kind := flag.Value.Type()
	values, ok := texts(c.viper.Get(key(flag)), slices.Contains([]string{"N", "P", "LIST"}, kind))
	if !ok {
		return core.Refuse("%s takes values as --%s does, in a list if there are several, as in set: [min=1, max=100]", c.origin(key(flag)), flag.Name)
	}
	if len(values) > 1 && kind != "LIST" && !strings.Contains(kind, "=") && flag.Annotations[Repeatable] == nil {
		return core.Refuse("%s takes one value, not a list", c.origin(key(flag)))
	}
	for _, value := range values {
		if err := flag.Value.Set(value); err != nil {
			return core.Refuse("%s: invalid value %q: %v", c.origin(key(flag)), value, err)
		}
	}
	return nil
}

// origin says where a key's value came from.
func (c *Config) origin(key string) string {
	if variable := "FIDHOST_" + strings.ToUpper(key); os.Getenv(variable) != "" {
		return variable
	}
	return c.path + ": " + key
}
