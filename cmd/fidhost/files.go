package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"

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
	if path == "" {
		return nil, nil
	}
	return readFile(path, "data file", reader.Read)
}

// readFile reads a file of some kind, or standard input if the path is "-".
func readFile[T any](path, kind string, read func(r io.Reader, source string) (*T, error)) (*T, error) {
	if path == "-" {
		return read(os.Stdin, "standard input")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, core.Refuse("cannot open %s: %v; check the path of the %s", path, reason(err), kind)
	}
	defer file.Close()
	return read(file, path)
}

// reason strips the operation and path from a file error.
func reason(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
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
