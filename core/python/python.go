// Package python holds the Python package with which to write a plugin, so that
// fidhost plugin new can copy it into a project.
package python

import "embed"

// Files has the package in its directory fidhost.
//
//go:embed fidhost/*.py fidhost/*.pyi fidhost/py.typed
var Files embed.FS
