package main

import (
	"runtime/debug"
	"strings"
)

// version is set when an archive is built.
var version string

// versionOf falls back on what Go records of a clone, if anything: its tag, or else its commit.
func versionOf() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.1.0-dev"
}
