package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/term"

	"extpkg/packager/diagnostic"
	"extpkg/packager/textfile"
)

const maxArgumentSize = 32 << 20

// app is all that a command knows of its process, so that tests can run it in theirs.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	getenv         func(string) string
	// dir is the value of -C.
	dir string
	// started is false while arguments are parsed; an error until then is wrong usage.
	started bool
}

// path resolves an argument against -C.
func (a *app) path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(a.dir, name)
}

// target resolves the optional PATH argument.
func (a *app) target(args []string) string {
	if len(args) == 0 {
		return a.path(".")
	}
	return a.path(args[0])
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func (a *app) colour(stream io.Writer) bool {
	return a.getenv("NO_COLOR") == "" && a.getenv("TERM") != "dumb" && isTerminal(stream) && enableColour(stream)
}

func (a *app) printJSON(value any) error {
	encoder := json.NewEncoder(a.stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// jsonArgument reads a flag's value that is a file, "-" for standard input, or literal JSON.
func (a *app) jsonArgument(flag, value string) (*diagnostic.Source, error) {
	literal := strings.TrimSpace(value)
	switch {
	case value == "-":
		data, err := textfile.ReadAll(a.stdin, maxArgumentSize)
		if err != nil {
			return nil, fmt.Errorf("%s: standard input: %w", flag, err)
		}
		return textfile.NewSource("<stdin>", data), nil
	case json.Valid([]byte(literal)):
		return diagnostic.NewSource(flag, value), nil
	}
	data, err := a.readArgument(flag, value)
	switch {
	case err == nil:
		return textfile.NewSource(filepath.ToSlash(value), data), nil
	case strings.IndexAny(literal, `{["`) == 0:
		return diagnostic.NewSource(flag, value), nil
	}
	return nil, fmt.Errorf("%w (and it is not literal JSON)", err)
}

// readArgument reads the file that a flag names.
func (a *app) readArgument(flag, name string) ([]byte, error) {
	file, err := os.Open(a.path(name))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
	}
	defer file.Close()
	data, err := textfile.ReadAll(file, maxArgumentSize)
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w", flag, name, err)
	}
	return data, nil
}

func (a *app) paths(names []string) []string {
	resolved := make([]string, len(names))
	for i, name := range names {
		resolved[i] = a.path(name)
	}
	return resolved
}
