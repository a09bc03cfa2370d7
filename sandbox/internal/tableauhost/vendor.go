package tableauhost

import (
	"errors"
	"slices"

	"extpkg/packager"
	"extpkg/packager/trex"
	"extpkg/sandbox/internal/server"
)

// Vendor opens Tableau extensions for pkg serve.
type Vendor struct{}

// Open implements server.Vendor.
func (Vendor) Open(loaded packager.Extension, project server.Project) (server.Host, error) {
	extension, ok := loaded.(*trex.Extension)
	switch {
	case !ok:
		return nil, server.ErrOtherVendor
	case extension.Tree.Dir() == "":
		return nil, errors.New("a zip cannot be served; name the extension's folder")
	case project.Engine != "" || len(project.With) > 0:
		return nil, errors.New("--engine and --with are for Adobe Tags extensions, and this is a Tableau extension")
	}
	host, err := New(Options{
		Path:      project.Path,
		Dir:       extension.Tree.Dir(),
		Data:      project.Data,
		Include:   project.Load.Include,
		Sandboxed: project.Load.Sandboxed,
	})
	if err != nil {
		return nil, err
	}
	folders := []string{extension.Tree.Dir()}
	for _, m := range extension.Manifests {
		if site := extension.Site(m); site != nil && !slices.Contains(folders, site.Dir) {
			folders = append(folders, site.Dir)
		}
	}
	return watchedHost{Host: host, folders: folders}, nil
}

// watchedHost adds the folders that the pages were read from, which may lie outside the manifest's.
type watchedHost struct {
	*Host
	folders []string
}

func (h watchedHost) Folders() []string { return h.folders }
