// Package modules follows the requires and imports of an Adobe Tags extension, and compiles the files that Adobe's
// runtime could not load as they are written.
package modules

import (
	"maps"
	"slices"
	"strings"
)

// Graph is every module that the entry points reach. It does not change.
type Graph struct {
	modules map[string]*Module
}

// Module returns the module that ships under a path, or nil.
func (g *Graph) Module(path string) *Module { return g.modules[path] }

// All returns every module in order of path.
func (g *Graph) All() []*Module {
	return slices.SortedFunc(maps.Values(g.modules), func(a, b *Module) int { return strings.Compare(a.Path, b.Path) })
}

// Closure returns the named modules and all that they require, each after what names it.
func (g *Graph) Closure(paths ...string) []*Module {
	var roots []*Module
	for _, path := range paths {
		if module := g.modules[path]; module != nil {
			roots = append(roots, module)
		}
	}
	return reachable(roots, func(m *Module) []*Module { return m.needs })
}

// reachable lists the roots and all that they lead to, depth first.
func reachable(roots []*Module, next func(*Module) []*Module) []*Module {
	var reached []*Module
	seen := map[*Module]bool{}
	var visit func([]*Module)
	visit = func(modules []*Module) {
		for _, module := range modules {
			if !seen[module] {
				seen[module] = true
				reached = append(reached, module)
				visit(next(module))
			}
		}
	}
	visit(roots)
	return reached
}
