package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/host/table"
)

// readData reads the file that --data names, or returns nil if it names none.
// It gives up on an interrupt, since a terminal or a pipe may never end.
func readData(cmd *cobra.Command, path string, reader table.Reader) (*table.Table, error) {
	// A table has few pointers, so collecting is cheap, and keeps a file that is refused under 1 GB.
	const ceiling = 800 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(min(ceiling, debug.SetMemoryLimit(-1))))

	var data *table.Table
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = readTable(path, reader)
		done <- err
	}()
	select {
	case err := <-done:
		if data != nil {
			plugin.ExpectValues(data.Len() * len(data.Header))
		}
		return data, err
	case <-cmd.Context().Done():
		return nil, cmd.Context().Err()
	}
}

func readTable(path string, reader table.Reader) (*table.Table, error) {
	switch path {
	case "":
		return nil, nil
	case "-":
		return reader.Read(os.Stdin, "standard input")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, core.Refuse("cannot open %s: %v; check the path of the data file", path, reason(err))
	}
	defer file.Close()
	return reader.Read(file, path)
}

// reason strips the operation and path from a file error.
func reason(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// checkOutputs finds out before the work, and not after, that a file cannot be saved. The
// paths are by flag, and an empty one is not wanted.
func checkOutputs(paths map[string]string, inputs ...string) error {
	taken := map[string]string{}
	for _, flag := range slices.Sorted(maps.Keys(paths)) {
		if path := paths[flag]; path != "" {
			full, _ := filepath.Abs(path) // empty only with no working directory, which the probe reports
			if other, twice := taken[full]; twice {
				return core.Refuse("%s and %s both name %s; give each its own file", other, flag, path)
			}
			if taken[full] = flag; path == "-" {
				return core.Refuse("%s needs a file, since standard output holds the result", flag)
			}
			if err := checkOutput(path, inputs); err != nil {
				return core.Refuse("%s %s %v", flag, path, err)
			}
		}
	}
	return nil
}

func checkOutput(path string, inputs []string) error {
	existing, err := os.Stat(path)
	isInput := func(input string) bool {
		info, _ := os.Stat(input) // nil if there is none
		if input == "-" {
			info, _ = os.Stdin.Stat()
		}
		return info != nil && os.SameFile(existing, info)
	}
	switch {
	case err != nil:
	case slices.ContainsFunc(inputs, isInput):
		return errors.New("would overwrite the data; give another file")
	case existing.IsDir():
		return errors.New("is a directory; give a file")
	case !existing.Mode().IsRegular():
		return nil
	}
	probe, err := createBeside(path)
	if err != nil {
		return fmt.Errorf("cannot be written: %w; check the directory", reason(err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func createBeside(path string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(path), ".fidhost-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// writeFile replaces a file only once its new content is whole. A pipe or a
// device is written directly.
func writeFile(path string, write func(io.Writer) error) (err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("writing %s: %w", path, reason(err))
		}
	}()
	existing, statErr := os.Stat(path)
	if statErr == nil && !existing.Mode().IsRegular() {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(file), file.Close())
	}

	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	file, err := createBeside(target)
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if statErr == nil {
		_ = file.Chmod(existing.Mode().Perm()) // not every file system has modes
	}
	if err := errors.Join(write(file), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), target)
}
