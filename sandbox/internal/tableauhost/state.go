package tableauhost

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"extpkg/packager/atomicfile"
	"extpkg/packager/diagnostic"
	"extpkg/packager/textfile"
	"extpkg/sandbox/internal/csvdata"
	"extpkg/transforms/jsontree"
)

const (
	stateFile     = ".sandbox/tableau.json"
	formatVersion = 1
	maxStateSize  = 16 << 20
)

// state is what the workbench saves. Only the parts that the server needs are typed.
type state struct {
	text          json.RawMessage
	FormatVersion float64                              `json:"formatVersion"`
	Locale        string                               `json:"locale"`
	Columns       map[string]map[string]csvdata.Choice `json:"columns"`
}

func parseState(text string) (state, error) {
	source := diagnostic.NewSource(stateFile, text)
	damaged := func(offset int, cause string) (state, error) {
		line, column := source.Position(offset)
		return state{}, fmt.Errorf("%s:%d:%d: %s; fix or delete the file", stateFile, line, column, cause)
	}
	root, err := jsontree.Parse(text)
	if syntaxErr, ok := errors.AsType[*jsontree.SyntaxError](err); ok {
		return damaged(syntaxErr.Offset, syntaxErr.Message)
	}
	if !root.Is(jsontree.Object) {
		return damaged(root.Start, "it must hold an object")
	}
	parsed := state{text: json.RawMessage(text)}
	err = json.Unmarshal(parsed.text, &parsed)
	if typeErr, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return damaged(int(typeErr.Offset)-1, fmt.Sprintf("%s cannot be a JSON %s", typeErr.Field, typeErr.Value))
	}
	if parsed.FormatVersion > formatVersion {
		return state{}, fmt.Errorf("%s has formatVersion %g, and needs a newer pkg", stateFile, parsed.FormatVersion)
	}
	return parsed, nil
}

func readState(dir string) (state, error) {
	text, err := textfile.ReadFile(filepath.Join(dir, stateFile), maxStateSize)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		text = fmt.Sprintf(`{"formatVersion": %d}`, formatVersion)
	case err != nil:
		return state{}, err
	}
	return parseState(text)
}

// writeState never replaces a file that it could not read.
func writeState(dir string, text []byte) error {
	if _, err := readState(dir); err != nil {
		return err
	}
	if _, err := parseState(string(text)); err != nil {
		return err
	}
	return atomicfile.WriteFile(filepath.Join(dir, stateFile), text)
}
