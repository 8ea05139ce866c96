// Command fidhost-weibull is the plugin behind fidhost --model weibull.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/weibull"
)

func main() { plugin.Serve(weibull.Model{}) }
