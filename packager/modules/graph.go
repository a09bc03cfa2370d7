// Package modules follows an extension's requires, and compiles the files that
// Adobe's runtime could not load as they are written.
package modules

import (
	"maps"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/javascript"
)

// Graph is every module that the entry points reach. It does not change.
type Graph struct{ modules map[string]*Module }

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
	tree    *filetree.Tree
	isEntry map[string]bool
}

// Load reads the entries and all that they require.
func Load(tree *filetree.Tree, options Options) (*Graph, diagnostic.List) {
	l := &loader{options, tree, map[string]bool{}}
	graph := &Graph{map[string]*Module{}}
	var wave []*Module
	enqueue := func(file location) {
		if name := ShippedPath(file.name); graph.modules[name] == nil {
			graph.modules[name] = &Module{Path: name, file: file}
			wave = append(wave, graph.modules[name])
		}
	}
	for _, entry := range options.Entries {
		l.isEntry[entry] = true
		enqueue(location{tree: tree, name: entry})
	}
	var found diagnostic.List
	for len(wave) > 0 {
		current := wave
		wave = nil
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for _, module := range current {
			group.Go(func() error { l.load(module); return nil })
		}
		_ = group.Wait() // faults are findings, not errors
		for _, module := range current {
			found.Add(module.found...)
			for _, link := range module.links {
				enqueue(link.target)
			}
		}
	}
	return graph, append(found, graph.cycles()...)
}

// Module returns the module that ships under a path, or nil.
func (g *Graph) Module(path string) *Module { return g.modules[path] }

// All returns every module in order of path.
func (g *Graph) All() []*Module {
	return slices.SortedFunc(maps.Values(g.modules), func(a, b *Module) int { return strings.Compare(a.Path, b.Path) })
}

// Closure returns the named modules and all that they require, each after what names it.
func (g *Graph) Closure(paths ...string) []*Module {
	var closure []*Module
	seen := map[string]bool{}
	var include func(string)
	include = func(path string) {
		if module := g.modules[path]; module != nil && !seen[path] {
			seen[path], closure = true, append(closure, module)
			for _, link := range module.links {
				include(ShippedPath(link.target.name))
			}
		}
	}
	for _, path := range paths {
		include(path)
	}
	return closure
}

// cycles finds requires that lead back to a module that is still loading.
func (g *Graph) cycles() diagnostic.List {
	var found diagnostic.List
	var loading []string
	depth, done := map[string]int{}, map[string]bool{}
	var load func(*Module)
	load = func(module *Module) {
		if done[module.Path] {
			return
		}
		depth[module.Path], loading = len(loading), append(loading, module.Path)
		for _, link := range module.links {
			target := ShippedPath(link.target.name)
			start, entered := depth[target]
			switch {
			case !link.call.AtLoad || done[target]:
			case entered:
				found.Add(module.cycleFinding(link.call, loading[start:]))
			default:
				load(g.modules[target])
			}
		}
		done[module.Path], loading = true, loading[:len(loading)-1]
	}
	for _, module := range g.All() {
		load(module)
	}
	return found
}

func (m *Module) cycleFinding(call javascript.Call, circle []string) diagnostic.Diagnostic {
	return m.finding(severityOf(call), codeRequireCycle, call,
		"modules require each other while loading: %s -> %s", strings.Join(circle, " -> "), circle[0]).
		WithHint("Adobe's engine overflows the stack on this; move one require into the function that uses it")
}
