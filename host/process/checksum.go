package process

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/fidhost/fidhost/host/discover"
)

// verify holds a plugin to its pinned checksums. Every argument that names a file must
// have one, so a script cannot hide behind its interpreter. One that is left over must be
// the program's.
func verify(plugin discover.Plugin) error {
	left := slices.Clone(plugin.SHA256)
	if len(left) == 0 {
		return nil
	}
	take := func(path string) error {
		sum, err := checksum(path)
		if err == nil && !slices.Contains(plugin.SHA256, sum) {
			err = fmt.Errorf("the checksum of %s is %s, which is not the sha256 in the config; if you trust the file as it is now, pin that", path, sum)
		}
		left = slices.DeleteFunc(left, func(pinned string) bool { return pinned == sum })
		return err
	}
	for _, path := range plugin.Command[1:] {
		if !filepath.IsAbs(path) {
			path = filepath.Join(plugin.Dir, path)
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			if err := take(path); err != nil {
				return err
			}
		}
	}
	if len(left) == 0 {
		return nil
	}
	program, err := exec.LookPath(plugin.Command[0])
	if err == nil {
		err = take(program)
	}
	if err == nil && len(left) > 0 {
		err = fmt.Errorf("no file of its command has the checksum %s; correct or remove that sha256", left[0])
	}
	return err
}

func checksum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}
