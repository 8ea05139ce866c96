// Package e2e tests the programs as users and the authors of plugins run them. The scripts in
// testdata/script are commands, with what they must print.
package e2e
