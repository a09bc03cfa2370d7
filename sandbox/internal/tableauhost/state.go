package tableauhost

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"extpkg/packager/atomicfile"
	"extpkg/packager/textfile"
	"extpkg/sandbox/internal/csvdata"
)

const (
	stateFile     = ".sandbox/tableau.json"
	formatVersion = 1
	maxStateSize  = 16 << 20
)

// state is what the workbench saves. Only the parts that the server needs are typed.
type state struct {
	text          json.RawMessage
	FormatVersion int                                  `json:"formatVersion"`
	Locale        string                               `json:"locale"`
	Columns       map[string]map[string]csvdata.Choice `json:"columns"`
}

func parseState(text string) (state, error) {
	parsed := &state{text: json.RawMessage(text)}
	if err := json.Unmarshal(parsed.text, &parsed); err != nil {
		return state{}, fmt.Errorf("%s is damaged; mend or delete it: %w", stateFile, err)
	}
	if parsed == nil {
		return state{}, fmt.Errorf("%s must hold an object; mend or delete it", stateFile)
	}
	if parsed.FormatVersion > formatVersion {
		return state{}, fmt.Errorf("%s has formatVersion %d, and needs a newer pkg", stateFile, parsed.FormatVersion)
	}
	return *parsed, nil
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
