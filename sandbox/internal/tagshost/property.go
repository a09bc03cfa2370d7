package tagshost

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"path/filepath"

	"extpkg/packager/atomicfile"
	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/library"
	"extpkg/sandbox/internal/server"
	"extpkg/transforms/jsontree"
)

const maxPropertySize = 64 << 20

type savedProperty struct {
	Property *jsontree.Value `json:"property"`
	// Revision stands for the files' content when the property was read.
	Revision string `json:"revision"`
	// File is the one that it came from, or empty.
	File string `json:"file"`
}

// onDisk reads the folder anew, since the watcher may not have told of an edit yet.
func (h *Host) onDisk() (tree *filetree.Tree, revision string, err error) {
	if tree, err = filetree.Folder(h.options.Dir); err != nil {
		return nil, "", err
	}
	for _, name := range []string{library.PropertyFile, library.ContainerFile} {
		if data, err := tree.ReadFile(name, maxPropertySize); !errors.Is(err, fs.ErrNotExist) {
			return tree, fmt.Sprintf("%x", sha256.Sum256(data)), err
		}
	}
	return tree, "", nil
}

func (h *Host) readProperty(*http.Request, struct{}) (any, error) {
	tree, revision, err := h.onDisk()
	if err != nil {
		return nil, err
	}
	property, found := library.FindProperty(tree, h.options.Evaluate)
	switch {
	case found.HasErrors():
		return nil, errors.New(found.Text(false))
	case property == nil:
		return savedProperty{Property: jsontree.NewObject()}, nil
	case property.Transformed:
		err = carryOver(property.Root, h.current.Load())
	}
	return savedProperty{property.Root, revision, property.Source.Name}, err
}

func (h *Host) saveProperty(_ *http.Request, given savedProperty) (any, error) {
	if !given.Property.Is(jsontree.Object) {
		return nil, errors.New("property must be an object")
	}
	stored := jsontree.NewObject().Set("formatVersion", jsontree.NewInt(1))
	for _, member := range given.Property.Members {
		stored.Set(member.Key, member.Value)
	}
	text := stored.JSON("  ") + "\n"
	if _, found := library.ReadProperty(diagnostic.NewSource(library.PropertyFile, text), nil); found.HasErrors() {
		return nil, errors.New(found.Text(false))
	}
	h.saving.Lock()
	defer h.saving.Unlock()
	_, revision, err := h.onDisk()
	if err != nil {
		return nil, err
	}
	if revision != given.Revision {
		return nil, server.Refusal{Status: http.StatusConflict,
			Message: "the property has changed on disk since it was read"}
	}
	if err := atomicfile.WriteFile(filepath.Join(h.options.Dir, library.PropertyFile), []byte(text)); err != nil {
		return nil, err
	}
	h.Reload()
	return savedProperty{stored, fmt.Sprintf("%x", sha256.Sum256([]byte(text))), library.PropertyFile}, nil
}
