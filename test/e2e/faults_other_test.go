//go:build !unix

package e2e

func suspend() {} // the tests that need it run on Unix
