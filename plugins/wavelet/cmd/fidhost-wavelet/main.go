// Command fidhost-wavelet is the plugin behind fidhost --model wavelet.
package main

import (
	"github.com/fidhost/fidhost/core/plugin"
	"github.com/fidhost/fidhost/plugins/wavelet"
)

func main() { plugin.Serve(wavelet.Model{}) }
