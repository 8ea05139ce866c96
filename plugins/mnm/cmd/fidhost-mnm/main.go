// Command fidhost-mnm is the plugin behind fidhost --model mnm.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/mnm"
)

func main() { plugin.Serve(mnm.Model{}) }
