package runner

import (
	"path"
	"regexp"
	"strings"
	"time"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
)

const (
	// TestFolder is where an extension keeps its tests.
	TestFolder = ".sandbox/tests"
	// testTimeLimit is virtual, so it can be long enough for a cookie to expire in.
	testTimeLimit = 400 * 24 * time.Hour
)

type test struct {
	TestName
	run func(*session)
}

func runTests(job TestJob, send func(Message)) error {
	match, err := regexp.Compile(job.Match)
	if err != nil {
		return err
	}
	p, err := loadProject(job.Dir, nil)
	if err != nil {
		return err
	}
	p.options.EveryModule = true
	var tests []test
	if job.Only == "" {
		tests = moduleTests(p)
	}
	for _, file := range findTestFiles(p, job.Only, send) {
		if limit, stuck := job.Stuck[file]; stuck {
			tests = append(tests, failedToLoad(file, &Failure{Message: limit, File: file}))
			continue
		}
		send(Message{Loading: file})
		tests = append(tests, fileTests(p, file)...)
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

func findTestFiles(p *project, only string, send func(Message)) (files []string) {
	if only != "" {
		return []string{only}
	}
	// There may be no such folder.
	entries, _ := p.Tree.Walk(TestFolder, func(name string, _ bool) bool { return path.Base(name) == "node_modules" })
	namedLikeATest := regexp.MustCompile(`[._-](spec|tests?)\.[cm]?[jt]sx?$`)
	for _, entry := range entries {
		switch name := entry.Path; {
		case strings.HasSuffix(name, ".test.js") || strings.HasSuffix(name, ".test.ts"):
			files = append(files, name)
		case namedLikeATest.MatchString(name):
			skipped := diagnostic.InFile(diagnostic.Warning, codeTestsSkipped, name,
				"this looks like a test, but is not run")
			send(Message{Diagnostics: diagnostic.List{skipped.WithHint("end its name in .test.js or .test.ts")}})
		}
	}
	return files
}

func failedToLoad(file string, failure *Failure) test {
	return test{TestName{file, "the file loads"}, func(s *session) { s.send(Message{Failure: failure}) }}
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
	return []test{{name, func(s *session) { s.playTest(time.Minute, "checkModules", all, types) }}}
}

// fileTests runs a file once to learn its tests. Each then runs it again in a page of its own.
func fileTests(p *project, file string) []test {
	var names []string
	compiled, failure := compileTestFile(p.Tree.Dir(), file)
	if failure == nil {
		names, failure = listTests(p, compiled)
	}
	if failure != nil {
		return []test{failedToLoad(file, failure)}
	}
	tests := make([]test, len(names))
	for i, name := range names {
		tests[i] = test{TestName{file, name}, func(s *session) {
			if failure := s.loadTestFile(compiled); failure != nil {
				s.send(Message{Failure: failure})
				return
			}
			s.playTest(testTimeLimit, "runTest", i)
		}}
	}
	return tests
}

func listTests(p *project, compiled *Script) (names []string, failure *Failure) {
	s, err := newSession(p, func(Message) {})
	if err != nil {
		return nil, &Failure{Message: err.Error()}
	}
	if failure := s.loadTestFile(compiled); failure != nil {
		return nil, failure
	}
	listed, err := s.Call("testNames")
	if err == nil {
		err = s.vm.ExportTo(listed, &names)
	}
	if err != nil {
		return nil, &Failure{Message: err.Error()}
	}
	return names, nil
}

// playTest runs a task of the driver, and timers until it ends.
func (s *session) playTest(limit time.Duration, task string, args ...any) {
	if s.Play(Bounds{Advance: limit, StopWhenSettled: true}, task, args...) {
		s.failWith("the test never ended: it did not call done, or awaits a promise that nothing settles")
	}
}

func (s *session) loadTestFile(compiled *Script) *Failure {
	s.testFile = compiled.name
	_, err := s.Call("installTestGlobals")
	if err == nil {
		_, err = s.Run(compiled)
	}
	if err == nil {
		return nil
	}
	failure := s.explain(s.thrownBy(err))
	if failure.File == "" {
		// The source map's reader drops the place of a file's very first word.
		failure.File, failure.Line = compiled.name, 1
	}
	return failure
}
