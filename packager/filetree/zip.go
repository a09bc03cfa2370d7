package filetree

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"

	"extpkg/packager/diagnostic"
	"extpkg/packager/textfile"
)

const (
	maxZipSize      = 512 << 20
	maxUnpackedSize = 2 << 30
)

// Zip returns a tree over a zip file, after testing every entry's checksum.
func Zip(path string) (*Tree, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := textfile.ReadAll(file, maxZipSize)
	if err != nil {
		return nil, fmt.Errorf("cannot read the zip: %w", err)
	}
	reader, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("not a readable zip: %w", err)
	}
	if reader.File, err = soundEntries(reader.File); err != nil {
		return nil, err
	}
	return New(reader), nil
}

// soundEntries drops repeats, which Adobe's packager writes and its server takes.
func soundEntries(entries []*zip.File) ([]*zip.File, error) {
	if len(entries) > maxEntries {
		return nil, fmt.Errorf("the zip has more than the limit of %d entries", maxEntries)
	}
	var unpacked uint64
	var unique []*zip.File
	seen := map[string]bool{}
	for _, entry := range entries {
		if unpacked += min(entry.UncompressedSize64, maxUnpackedSize+1); unpacked > maxUnpackedSize {
			return nil, fmt.Errorf("the zip unpacks to more than the limit of %s", diagnostic.Size(maxUnpackedSize))
		}
		if !seen[entry.Name] {
			seen[entry.Name], unique = true, append(unique, entry)
		}
	}
	for _, entry := range unique {
		if err := verify(entry); err != nil {
			return nil, fmt.Errorf("the zip's entry %q is damaged: %w", entry.Name, err)
		}
	}
	return unique, nil
}

func verify(entry *zip.File) error {
	content, err := entry.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	_, err = io.Copy(io.Discard, content) // archive/zip stops at the declared size, which is bounded
	return err
}
