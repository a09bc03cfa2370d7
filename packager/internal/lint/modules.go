package lint

import (
	"path"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2/js"

	"extpkg/packager/diagnostic"
	"extpkg/packager/filetree"
	"extpkg/packager/manifest"
	"extpkg/packager/modules"
)

const (
	// maxModuleFindings bounds the time that goes into finding places.
	maxModuleFindings = 500
	// largeFileSize is more than people write by hand in one module.
	largeFileSize = 64 << 10
)

// program is the author's modules, with what the engine gives them.
type program struct {
	flow
	// files are keyed by their source paths.
	files   map[string]*file
	turbine *cell
	reads   []*read
}

// read is a place where the code takes a member of a fixed name.
type read struct {
	file *file
	key  string
	// names are slices of the file's code at the place; the first that the parser did not copy counts.
	names          [][]byte
	object, result *cell
	inTry          bool
	// preferred is the read before this one in `settings.new || settings.old`, or nil.
	preferred *read
}

func newProgram() *program {
	return &program{
		flow:  flow{variables: map[*js.Var]*cell{}, strayWrites: map[string]bool{}, stepsLeft: maxFlowSteps},
		files: map[string]*file{},
	}
}

func checkModules(m *manifest.Manifest, graph *modules.Graph, tree *filetree.Tree) diagnostic.List {
	var files []*file
	seen := map[string]bool{}
	for _, module := range graph.All() {
		// One file may ship in two forms.
		if seen[module.SourcePath()] || isVendored(module, m) {
			continue
		}
		seen[module.SourcePath()] = true
		if f := parseFile(module, tree); f != nil {
			files = append(files, f)
		}
	}
	found, finished := analyse(m, files)
	if !finished {
		// One tangled bundle must not hide the mistakes in all other files.
		found, _ = analyse(m, slices.DeleteFunc(files, func(f *file) bool { return len(f.code) > largeFileSize }))
	}
	return found
}

// isVendored spots other people's code: npm packages, and large helpers that ask nothing of the engine.
func isVendored(module *modules.Module, m *manifest.Manifest) bool {
	if module.Package() != "" {
		return true
	}
	if len(module.Code) <= largeFileSize {
		return false
	}
	isEntry := slices.ContainsFunc(m.Types, func(t *manifest.Type) bool { return t.LibPath == module.Path })
	return !isEntry && !strings.Contains(module.Code, "turbine")
}

// analyse returns the warnings about the files, and whether it got to the end.
func analyse(m *manifest.Manifest, files []*file) (diagnostic.List, bool) {
	p := newProgram()
	for _, f := range files {
		f.module = &value{}
		p.add(p.member(f.module, "exports"), &value{})
		p.files[f.source.Name] = f
	}
	extensionSettings := newSettings(m.Configuration())
	if m.Platform == manifest.Edge {
		p.turbine = &cell{}
		p.add(p.turbine, &value{provided: edgeTurbine{variable: p.turbine}})
	} else {
		p.turbine = holding(newTurbine(extensionSettings))
	}
	for _, f := range files {
		w := &walker{program: p, file: f}
		w.statements(f.tree.List)
	}
	for _, t := range m.Types {
		p.callAsEngine(t, m.Platform, extensionSettings)
	}
	if !p.solve() {
		return nil, false
	}
	p.escapeUncalled()
	if !p.solve() {
		return nil, false
	}
	return p.findings(), true
}

// exportsOf finds a module by its path, with or without a file extension. It returns nil if that is not followed.
func (p *program) exportsOf(name string) *cell {
	stem := strings.TrimSuffix(name, ".js")
	for _, candidate := range []string{name, stem + ".js", stem + ".ts", name + "/index.js", name + "/index.ts"} {
		if f := p.files[candidate]; f != nil {
			return p.member(f.module, "exports")
		}
	}
	return nil
}

func (p *program) imported(from *file, specifier string) *cell {
	if !strings.HasPrefix(specifier, "./") && !strings.HasPrefix(specifier, "../") {
		return nil
	}
	return p.exportsOf(path.Join(path.Dir(from.source.Name), specifier))
}

// withDefault is a module's exports or their default, as the engine and bundlers unwrap them.
func (p *program) withDefault(exports *cell) *cell {
	return p.union(exports, p.load(exports, "default"))
}

func (p *program) callAsEngine(t *manifest.Type, platform string, extensionSettings *value) {
	exports := p.exportsOf(t.LibPath)
	if exports == nil {
		return
	}
	if t.Kind == manifest.SharedModules {
		p.escape(exports)
		return
	}
	argument := newSettings(t)
	if platform == manifest.Edge {
		argument = newEdgeContext(argument, extensionSettings)
	}
	p.call(p.withDefault(exports), call{arguments: []*cell{holding(argument), nil}})
}

// memberOf names a key of one value.
type memberOf struct {
	owner *value
	key   string
}

// findings reports the first read of each absent member in each file, unless the code tests for that member.
func (p *program) findings() diagnostic.List {
	excused := map[memberOf]bool{}
	for _, r := range p.reads {
		if owner, a := p.absence(r); a != nil && p.isFeatureTest(r, a) {
			excused[memberOf{owner: owner, key: r.key}] = true
		}
	}
	var found diagnostic.List
	reported := map[string]bool{}
	for _, r := range p.reads {
		owner, a := p.absence(r)
		if a == nil || r.file.hasWith || excused[memberOf{owner: owner, key: r.key}] {
			continue
		}
		identity := r.file.source.Name + "\n" + a.message
		if reported[identity] || len(found) == maxModuleFindings {
			continue
		}
		for _, name := range r.names {
			if start := r.file.offsetOf(name); start >= 0 {
				reported[identity] = true
				found.Add(r.file.source.Warning(a.code, start, start+len(name), "%s", a.message).WithHint(a.hint))
				break
			}
		}
	}
	return found
}

// absence says why none of the objects that a read may get has its key. It is nil if one may.
func (p *program) absence(r *read) (owner *value, first *absence) {
	if slices.Contains(inheritedKeys, r.key) {
		return nil, nil
	}
	for _, v := range r.object.values {
		if v.isFallback && !v.written[r.key] {
			continue
		}
		if v.provided == nil || p.mayBeAdded(v, r.key) {
			return nil, nil
		}
		a := v.provided.lacks(r.key)
		if a == nil {
			return nil, nil
		}
		if first == nil || a.message < first.message {
			owner, first = v, a
		}
	}
	return owner, first
}

func (p *program) mayBeAdded(v *value, key string) bool {
	if v.written[key] || v.escaped && p.strayWrites[key] {
		return true
	}
	// Merges may be deep.
	for v != nil {
		if v.extended {
			return true
		}
		settings, ok := v.provided.(*settingsObject)
		if !ok {
			break
		}
		v = settings.parent
	}
	return false
}

// isFeatureTest reports whether a read shows that the author knows the member may be absent.
func (p *program) isFeatureTest(r *read, a *absence) bool {
	tested := r.result.tested
	for _, variable := range r.result.copies {
		tested = max(tested, variable.tested)
	}
	isTypo := a.nearest != ""
	if a.code == codeTurbineMember {
		// debugEnabled is a flag, so testing it is simply using it.
		return tested != notTested && a.nearest != "debugEnabled" || r.inTry && !isTypo
	}
	// `if (settings.flag)` is how a setting is used, and so is no feature test.
	if isTypo {
		return false
	}
	if r.preferred != nil {
		_, preferredIsAbsent := p.absence(r.preferred)
		return preferredIsAbsent == nil
	}
	return tested == testedForPresence
}
