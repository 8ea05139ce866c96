package scaffold

import (
	"errors"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"

	"github.com/fidhost/fidhost/core"
)

const modulePath = "github.com/fidhost/fidhost"

// writeModule writes go.mod and go.sum. They list the clone's own requirements, so the
// project builds at once, with the versions that fidhost was tested on.
func writeModule(dir, name, sdk string) error {
	sdk, err := filepath.Abs(sdk)
	if err != nil {
		return err
	}
	text, modErr := os.ReadFile(filepath.Join(sdk, "go.mod"))
	sums, sumErr := os.ReadFile(filepath.Join(sdk, "go.sum"))
	theirs, parseErr := modfile.ParseLax("go.mod", text, nil)
	if errors.Join(modErr, sumErr, parseErr) != nil || modfile.ModulePath(text) != modulePath || theirs.Go == nil {
		return core.Refuse("--sdk %s is not a clone of fidhost; give the directory that holds its go.mod", sdk)
	}

	ours := new(modfile.File)
	err = errors.Join(ours.AddModuleStmt("fidhost-"+name), ours.AddGoStmt(theirs.Go.Version), ours.AddReplace(modulePath, "", sdk, ""))
	if err != nil {
		return err
	}
	ours.AddNewRequire(modulePath, "v0.0.0", false)
	for _, r := range theirs.Require {
		ours.AddNewRequire(r.Mod.Path, r.Mod.Version, true)
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go.mod"), modfile.Format(ours.Syntax), 0o666),
		os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o666),
	)
}
