//go:build !unix

package main

func suspend() {} // the tests that need it run on Unix
