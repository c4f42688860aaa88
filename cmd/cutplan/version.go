package main

import (
	"runtime/debug"
	"strings"
)

// version is set when an archive is built.
var version string

// versionOf returns the archive's version, or else what Go records of the clone that was built: its tag or its commit.
func versionOf() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "v0.1.0-dev"
}
