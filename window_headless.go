//go:build headless

package main

// window is nil in the build without one.
var window func(studyPath string) error
