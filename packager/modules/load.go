package modules

import (
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
)

// Options say what the manifest declares.
type Options struct {
	// Entries are the source files of main, the types and the shared modules.
	Entries []string
	// HostedFiles are the paths in hostedLibFiles.
	HostedFiles []string
	// Edge is set where the runtime has no core modules.
	Edge bool
}

type loader struct {
	Options
	tree     *filetree.Tree
	packages *packageIndex
	// bySource has every module met so far, by the name of its source file.
	bySource map[string]*Module
	unread   []*Module
	// byPackageName has every dependency met so far that names a package.
	byPackageName []*dependency
	// found has the findings that belong to no module.
	found diagnostic.List
}

// Load reads the entries and all that they require.
func Load(tree *filetree.Tree, options Options) (*Graph, diagnostic.List) {
	l := &loader{Options: options, tree: tree, packages: newPackageIndex(tree), bySource: map[string]*Module{}}
	var entries []*Module
	for _, name := range options.Entries {
		entry := l.moduleFor(l.ownFile(name))
		entry.isEntry = true
		entries = append(entries, entry)
	}
	for len(l.unread) > 0 {
		wave := l.unread
		l.unread = nil
		readAll(wave)
		l.resolveAll(wave)
	}

	modules := reachable(entries, (*Module).targets)
	for _, module := range modules {
		l.found.Add(module.found...)
		l.found.Add(l.checkDependencies(module)...)
		l.found.Add(l.checkModule(module)...)
	}
	l.found.Add(checkCycles(modules)...)
	return l.link(modules), slices.Compact(l.found)
}

// moduleFor returns the one module of a file, and queues a new one for reading.
func (l *loader) moduleFor(file sourceFile) *Module {
	module := l.bySource[file.name]
	if module == nil {
		module = &Module{file: file}
		l.bySource[file.name] = module
		l.unread = append(l.unread, module)
	}
	return module
}

func readAll(modules []*Module) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, module := range modules {
		group.Go(func() error {
			module.read()
			return nil
		})
	}
	_ = group.Wait() // problems are findings, not errors
}
