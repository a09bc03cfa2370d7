package scaffold

import (
	"bytes"
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"extpkg/packager/manifest"
	"extpkg/packager/textfile"
	"extpkg/transforms/jsontree"
)

// withEntry returns the manifest's text with one insertion, laid out like its neighbours.
func withEntry(m *manifest.Manifest, kind manifest.Kind, entry *jsontree.Value) string {
	text := m.Source.Text
	unit := indentAt(text, m.Root.Members[0].KeyStart)
	newline := "\n"
	switch {
	case !strings.Contains(text[m.Root.Start:m.Root.End], "\n"):
		unit, newline = "", ""
	case strings.Contains(text, "\r\n"):
		newline = "\r\n"
	}
	layOut := func(value *jsontree.Value, indent string) string {
		return strings.ReplaceAll(value.JSON(unit), "\n", newline+indent)
	}
	list := m.Root.Get(string(kind))
	switch {
	case list == nil:
		if kind != manifest.Configuration {
			entry = jsontree.NewArray(entry)
		}
		end := m.Root.Members[len(m.Root.Members)-1].Value.End
		member := fmt.Sprintf("%q: %s", kind, layOut(entry, unit))
		return text[:end] + "," + newline + unit + member + text[end:]
	case len(list.Items) == 0:
		outer := indentAt(text, list.Start)
		return text[:list.Start] + layOut(jsontree.NewArray(entry), outer) + text[list.End:]
	}
	last := list.Items[len(list.Items)-1]
	indent := indentAt(text, last.Start)
	return text[:last.End] + "," + newline + indent + layOut(entry, indent) + text[last.End:]
}

// indentAt returns the indentation of the line that holds an offset.
func indentAt(text string, offset int) string {
	line := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// encodeLike encodes edited as original was encoded in saved, with the same byte order mark.
func encodeLike(saved []byte, original, edited string) ([]byte, error) {
	codec := encoding.Nop
	switch textfile.Detect(saved) {
	case textfile.UTF16LE:
		codec = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case textfile.UTF16BE:
		codec = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case textfile.Windows1252:
		codec = charmap.Windows1252
	case textfile.UTF8, textfile.UTF8BOM:
	}
	body, err := codec.NewEncoder().Bytes([]byte(original))
	mark, intact := bytes.CutSuffix(saved, body)
	if err != nil || !intact {
		return nil, fmt.Errorf("%s has bytes that an edit would lose; save it as UTF-8 first", manifest.FileName)
	}
	body, err = codec.NewEncoder().Bytes([]byte(edited))
	return append(bytes.Clone(mark), body...), err
}
