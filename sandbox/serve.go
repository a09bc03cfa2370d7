package sandbox

import (
	"context"
	"errors"
	"net/http"

	"extpkg/packager"
	"extpkg/packager/filetree"
	"extpkg/packager/tags"
	"extpkg/packager/trex"
	"extpkg/sandbox/internal/server"
	"extpkg/sandbox/internal/tableauhost"
	"extpkg/sandbox/internal/tagshost"
)

// ServeOptions are the choices of pkg serve.
type ServeOptions struct {
	// Path is the extension's folder or manifest.
	Path string
	// Address is the one to listen on; loopback if empty.
	Address string
	Port    int
	// NextFreePort moves on from a busy port.
	NextFreePort bool
	// Engine is a script in place of the built-in engine, and With are other extensions' folders.
	Engine string
	With   []string
	// Data are CSV files for a Tableau extension.
	Data []string
	// Ready is called with the workbench's address.
	Ready func(url string)
}

// Serve runs the workbench until ctx ends.
func Serve(ctx context.Context, options ServeOptions) error {
	host, dir, err := newHost(ctx, options)
	if err != nil {
		return err
	}
	var beside []string
	for _, other := range options.With {
		tree, err := filetree.Folder(folderOf(other))
		if err != nil {
			return err
		}
		beside = append(beside, tree.Dir())
	}
	return server.Serve(ctx, host, server.Options{
		Dir: dir, Beside: beside,
		Address: options.Address, Port: options.Port, NextFreePort: options.NextFreePort, Ready: options.Ready,
	})
}

// newHost returns the vendor's host, and the folder to watch.
func newHost(ctx context.Context, options ServeOptions) (server.Host, string, error) {
	extension, err := packager.Load(options.Path)
	if err != nil {
		return nil, "", err
	}
	switch extension := extension.(type) {
	case *tags.Extension:
		dir := extension.Tree.Dir()
		if dir == "" || len(options.Data) > 0 {
			return nil, "", errors.New("an Adobe Tags extension is served from its folder, and takes no --data")
		}
		host, err := tagshost.New(tagshost.Options{
			Dir: dir, With: options.With, Engine: options.Engine, Evaluate: ContainerEvaluator(ctx),
			Run: func(r *http.Request, job RunOptions) (any, error) {
				job.Advance = DefaultAdvance
				return Run(r.Context(), job, Limits{})
			},
		})
		return host, dir, err
	case *trex.Extension:
		dir := extension.Tree.Dir()
		if dir == "" || options.Engine != "" || len(options.With) > 0 {
			return nil, "", errors.New("a Tableau extension is served from its folder, and takes no --engine or --with")
		}
		host, err := tableauhost.New(tableauhost.Options{Path: options.Path, Dir: dir, Data: options.Data})
		return host, dir, err
	default:
		return nil, "", errors.New("pkg serve cannot host this kind of extension")
	}
}
