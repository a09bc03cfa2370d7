package runner

import (
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/go-sourcemap/sourcemap"

	"extpkg/packager/manifest"
	"extpkg/packager/textfile"
)

const (
	testFolder = ".sandbox/tests"
	// testTimeLimit is virtual, so it can be long enough for a cookie to expire in.
	testTimeLimit = 400 * 24 * time.Hour
)

type test struct {
	TestName
	run func(*session)
}

func runTests(job TestJob, send func(any)) (err error) {
	defer func() { err = reportRefusal(err, send) }()
	match, err := regexp.Compile(job.Match)
	if err != nil {
		return err
	}
	p, err := loadProject(job.Dir, nil)
	if err != nil {
		return err
	}
	p.options.EveryModule = true
	tests := moduleTests(p)
	entries, _ := p.Tree.Walk(testFolder, func(name string, _ bool) bool { return path.Base(name) == "node_modules" }) // there may be none
	for _, entry := range entries {
		if strings.HasSuffix(entry.Path, ".test.js") || strings.HasSuffix(entry.Path, ".test.ts") {
			tests = append(tests, fileTests(p, entry.Path)...)
		}
	}
	for _, t := range tests {
		if !match.MatchString(t.Name) {
			continue
		}
		if job.Skip--; job.Skip >= 0 {
			continue
		}
		send(Message{Started: &t.TestName})
		s, err := newSession(p, send)
		if err != nil {
			return err
		}
		t.run(s)
		send(Message{Ended: true})
	}
	return nil
}

// moduleTests has one test for all modules, since a page runs them all anyway.
func moduleTests(p *project) []test {
	all, types := []string{}, []string{}
	for _, module := range p.Modules.All() {
		all = append(all, module.Path)
	}
	for _, t := range p.Manifest.Types {
		if t.LibPath != "" && t.Kind != manifest.SharedModules {
			types = append(types, t.LibPath)
		}
	}
	if len(all) == 0 {
		return nil
	}
	name := TestName{manifest.FileName, "every module loads, and each type's module exports a function"}
	return []test{{name, func(s *session) { s.play(time.Minute, true, "checkModules", all, types) }}}
}

// fileTests runs a file once to learn its tests. Each then runs it again in a page of its own.
func fileTests(p *project, file string) []test {
	var names []string
	compiled, failure := compileTestFile(p.Tree.Dir(), file)
	if failure == nil {
		names, failure = listTests(p, compiled)
	}
	if failure != nil {
		return []test{{TestName{file, "the file loads"}, func(s *session) { s.send(Message{Failure: failure}) }}}
	}
	tests := make([]test, len(names))
	for i, name := range names {
		tests[i] = test{TestName{file, name}, func(s *session) {
			if failure := s.loadTestFile(compiled); failure != nil {
				s.send(Message{Failure: failure})
				return
			}
			s.play(testTimeLimit, true, "runTest", i)
		}}
	}
	return tests
}

func listTests(p *project, compiled *script) (names []string, failure *Failure) {
	s, err := newSession(p, func(any) {})
	if err != nil {
		return nil, &Failure{Message: err.Error()}
	}
	if failure := s.loadTestFile(compiled); failure != nil {
		return nil, failure
	}
	listed, err := s.call("testNames")
	if err == nil {
		err = s.vm.ExportTo(listed, &names)
	}
	if err != nil {
		return nil, &Failure{Message: err.Error()}
	}
	return names, nil
}

func (s *session) loadTestFile(compiled *script) *Failure {
	_, err := s.call("installTestGlobals")
	if err == nil {
		_, err = s.run(compiled)
	}
	if err != nil {
		return s.failure(describeFailure(err), stackOf(err))
	}
	return nil
}

func compileTestFile(dir, file string) (*script, *Failure) {
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: dir, EntryPoints: []string{"./" + file}, Outdir: ".", Bundle: true, Format: api.FormatIIFE,
		Target: api.ES2020, Sourcemap: api.SourceMapExternal, Plugins: []api.Plugin{decodeText()},
	})
	if len(result.Errors) > 0 {
		failure := &Failure{Message: result.Errors[0].Text, File: file}
		if at := result.Errors[0].Location; at != nil {
			failure.File, failure.Line = filepath.ToSlash(at.File), at.Line
		}
		return nil, failure
	}
	mapping, _ := sourcemap.Parse("", result.OutputFiles[0].Contents) // an empty file has no mappings, and no frames either
	compiled, err := compile(file, string(result.OutputFiles[1].Contents), func(line, column int) (string, int, int) {
		source, _, line, column, _ := mapping.Source(line, column-1)
		return source, line, column + 1
	})
	if err != nil {
		return nil, &Failure{Message: err.Error(), File: file}
	}
	return compiled, nil
}

// decodeText lets esbuild read a test that was saved as UTF-16.
func decodeText() api.Plugin {
	return api.Plugin{Name: "decode", Setup: func(build api.PluginBuild) {
		build.OnLoad(api.OnLoadOptions{Filter: `\.([jt]s|json)$`}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			text, err := textfile.ReadFile(args.Path, maxFileSize)
			return api.OnLoadResult{Contents: &text, Loader: api.LoaderDefault}, err
		})
	}}
}
