// Command fidhost_builtin serves any one of the built-in models, so that a download needs one program
// for them all. The host starts it once for each model that it uses. With no argument it lists them.
package main

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/cmd/internal/builtin"
	"github.com/fidhost/fidhost/core/plugin"
)

func main() {
	if len(os.Args) == 1 {
		fmt.Println(strings.Join(slices.Sorted(maps.Keys(builtin.Models)), "\n"))
		return
	}
	model, known := builtin.Models[os.Args[1]]
	if !known {
		fmt.Fprintf(os.Stderr, "fidhost_builtin has no model %s. It is a plugin, which fidhost starts. Run: fidhost models\n", os.Args[1])
		os.Exit(2)
	}
	os.Args[0] = "fidhost-" + os.Args[1]
	plugin.Serve(model)
}
