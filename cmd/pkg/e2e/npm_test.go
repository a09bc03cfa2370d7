//go:build e2e && unix

package e2e

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// standIn takes the place of the binary, and shows what the launcher passes on.
const standIn = `#!/bin/sh
case $1 in
  die) kill -TERM $$ ;;
  wait)
    trap 'echo INT; exit 130' INT
    trap 'echo TERM; exit 7' TERM
    echo ready
    for _ in $(seq 900); do sleep 0.1; done ;;
  *) printf '[%s]' "$@"; cat >&2; exit 3 ;;
esac
`

// packStandIn returns the folder of the npm tarballs for the targets.
func packStandIn(t *testing.T, version string, targets ...string) string {
	dir := writeFiles(t, t.TempDir(), map[string]string{"pkg": standIn})
	args := []string{filepath.Join(repoRoot, "cmd/pkg/npm/pack.js"), version, dir}
	for _, target := range targets {
		args = append(args, target+"="+filepath.Join(dir, "pkg"))
	}
	mustNode(t, dir, args...)
	return dir
}

// installTarballs installs into an empty folder, and returns the pkg command there.
func installTarballs(t *testing.T, tarballs ...string) string {
	dir := writeFiles(t, t.TempDir(), map[string]string{"package.json": "{}"})
	mustRun(t, dir, "npm", append([]string{"install", "--offline", "--ignore-scripts", "--no-audit"}, tarballs...)...)
	return filepath.Join(dir, "node_modules/.bin/pkg")
}

func TestNpmLauncher(t *testing.T) {
	var launcher struct{ Name string }
	text, err := os.ReadFile(filepath.Join(repoRoot, "cmd/pkg/npm/package.json"))
	if err := errors.Join(err, json.Unmarshal(text, &launcher)); err != nil {
		t.Fatal(err)
	}
	platform := strings.TrimSpace(mustNode(t, repoRoot, "--print", "process.platform + '-' + process.arch"))
	ownTarget := strings.Replace(platform, "-", "/", 1)
	packed := packStandIn(t, "1.2.0", ownTarget, "windows/amd64")
	launcherTarball := filepath.Join(packed, launcher.Name+"-1.2.0.tgz")
	binaryTarball := filepath.Join(packed, launcher.Name+"-"+platform+"-1.2.0.tgz")
	pkg := installTarballs(t, launcherTarball, binaryTarball)

	t.Run("arguments, streams and status", func(t *testing.T) {
		got := runProgram(t, packed, "sh", "-c", `echo typed | "$0" "a b" "" '$HOME' --version`, pkg)
		if want := (outcome{stdout: "[a b][][$HOME][--version]", stderr: "typed\n", status: 3}); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	})
	t.Run("death by a signal", func(t *testing.T) {
		if err := exec.CommandContext(t.Context(), pkg, "die").Run(); err == nil || err.Error() != "signal: terminated" {
			t.Errorf("got %v", err)
		}
	})
	t.Run("signals", func(t *testing.T) {
		wantSignalPassed(t, pkg, syscall.SIGINT, "INT", 130)
		wantSignalPassed(t, pkg, syscall.SIGTERM, "TERM", 7)
	})
	t.Run("no binary", func(t *testing.T) {
		elsewhere := packStandIn(t, "1.3.0", "windows/arm64")
		messages := map[string]string{
			launcherTarball: launcher.Name + "-" + platform + ", which holds the binary, is not installed",
			filepath.Join(elsewhere, launcher.Name+"-1.3.0.tgz"): "has no binary for " + platform + ", only for win32-arm64",
		}
		for tarball, message := range messages {
			got := runProgram(t, packed, installTarballs(t, tarball), "check")
			if got.status != 1 || !strings.Contains(got.stderr, message) {
				t.Errorf("got %+v, want %q", got, message)
			}
		}
	})
	t.Run("another version of the binary", func(t *testing.T) {
		installed := filepath.Join(filepath.Dir(pkg), "..", launcher.Name+"-"+platform)
		writeFiles(t, installed, map[string]string{"package.json": `{"version": "1.1.0"}`})
		if got := runProgram(t, packed, pkg, "check"); got.status != 1 || !strings.Contains(got.stderr, "is 1.1.0") {
			t.Errorf("got %+v", got)
		}
	})
}

func wantSignalPassed(t *testing.T, pkg string, signal os.Signal, name string, status int) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, pkg, "wait")
	stdout, err := cmd.StdoutPipe()
	if err := errors.Join(err, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewScanner(stdout)
	lines.Scan() // the stand-in is ready
	if err := cmd.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	lines.Scan()
	_ = cmd.Wait() // the status is checked below
	if lines.Text() != name || cmd.ProcessState.ExitCode() != status {
		t.Errorf("%v: the binary printed %q, and the launcher ended with %v", signal, lines.Text(), cmd.ProcessState)
	}
}
