// Command release builds the archives of cutplan for Linux, macOS and Windows into the folder dist. Run it from the top of a clone:
//
//	go run ./cmd/release v1.0.0 [linux/amd64]...
package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	allTargets  = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64"}
	versionForm = regexp.MustCompile(`^v\d+\.\d+\.\d+(-[\w.]+)?$`)
)

func main() {
	if err := run("dist", os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func run(folder string, args []string) error {
	if len(args) == 0 || !versionForm.MatchString(args[0]) {
		return errors.New("give a version, such as v1.0.0, and after it any targets, such as linux/amd64")
	}
	version, targets := args[0], args[1:]
	if len(targets) == 0 {
		targets = allTargets
	}
	files, err := companions()
	if err != nil {
		return fmt.Errorf("%w; run this from the top of a clone", err)
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		program, err := build(version, system, arch)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		name, archive, err := archiveOf(fmt.Sprintf("cutplan_%s_%s_%s", version, system, arch), system, append(files, program))
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), archive, 0o644)
		}
		if err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(folder, name))
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums, 0o644)
}

func build(version, system, arch string) (program file, err error) {
	scratch, err := os.MkdirTemp("", "release")
	if err != nil {
		return program, err
	}
	defer os.RemoveAll(scratch)
	if program = (file{name: "cutplan", mode: 0o755}); system == "windows" {
		program.name += ".exe"
	}
	path := filepath.Join(scratch, program.name)
	cmd := exec.Command("go", "build", "-trimpath", "-ldflags=-s -X main.version="+version, "-o", path, "./cmd/cutplan")
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err := cmd.Run(); err != nil {
		return program, err
	}
	program.data, err = os.ReadFile(path)
	return program, err
}
