package runner

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/dop251/goja"

	"extpkg/packager/archive"
	"extpkg/packager/diagnostic"
	"extpkg/packager/library"
	"extpkg/packager/manifest"
	"extpkg/packager/textfile"
	"extpkg/sandbox/internal/page"
)

// session is one fresh page. Its exported methods are what driver/backend.ts calls.
type session struct {
	project   *project
	send      func(any)
	vm        *goja.Runtime
	native    *page.Native
	driver    *goja.Object
	origins   map[string]origin
	library   *builtLibrary
	files     []archive.File
	unhandled []*goja.Promise
	hasFailed bool

	// Name is the extension's.
	Name   string
	IsEdge bool
}

func newSession(p *project, send func(any)) (*session, error) {
	s := &session{project: p, send: send, origins: map[string]origin{}, Name: p.Manifest.Name,
		IsEdge: p.Manifest.Platform == manifest.Edge}
	s.vm, s.native = page.NewRuntime()
	s.vm.SetPromiseRejectionTracker(func(promise *goja.Promise, operation goja.PromiseRejectionOperation) {
		if operation == goja.PromiseRejectionReject {
			s.unhandled = append(s.unhandled, promise)
		} else {
			s.unhandled = slices.DeleteFunc(s.unhandled, func(other *goja.Promise) bool { return other == promise })
		}
	})
	driver, err := driverScript()
	if err := errors.Join(err, s.vm.Set("__native", s.native), s.vm.Set("__backend", s)); err != nil {
		return nil, err
	}
	exports, err := s.vm.RunProgram(driver.program)
	if err != nil {
		return nil, err
	}
	s.driver = exports.ToObject(s.vm)
	return s, nil
}

// call calls an export of the driver, and then reports the rejections that nothing handled.
func (s *session) call(name string, args ...any) (goja.Value, error) {
	values := make([]goja.Value, len(args))
	for i, arg := range args {
		values[i] = s.vm.ToValue(arg)
	}
	function, _ := goja.AssertFunction(s.driver.Get(name))
	result, err := function(nil, values...)
	if err == nil && len(s.unhandled) > 0 {
		reason := s.unhandled[0].Result()
		s.unhandled = s.unhandled[1:]
		_, err = s.call("failUnlessCaught", reason)
	}
	return result, err
}

// play starts a task of the driver, and runs timers until none is due or, with stopAtEnd, the task ends.
func (s *session) play(limit time.Duration, stopAtEnd bool, task string, args ...any) {
	result, err := s.call(task, args...)
	pending := func() bool { return result.Export().(*goja.Promise).State() == goja.PromiseStatePending }
	for more := s.vm.ToValue(true); err == nil && more.ToBoolean() && (!stopAtEnd || pending()); {
		more, err = s.call("step", limit.Milliseconds())
	}
	if err != nil {
		s.Fail(describeFailure(err), stackOf(err))
	} else if pending() && stopAtEnd {
		s.Fail("the test never ended: it did not call done, or awaits a promise that nothing settles", "")
	} else if pending() {
		s.Fail("a promise was still pending after "+limit.String()+" of virtual time", "")
	}
}

func (s *session) run(compiled *script) (goja.Value, error) {
	s.origins[compiled.name] = compiled.origin
	return s.vm.RunProgram(compiled.program)
}

// Emit sends a Message that is given as JSON.
func (s *session) Emit(text string) error {
	message := Message{At: s.native.Now}
	err := json.Unmarshal([]byte(text), &message)
	s.send(message)
	return err
}

// Fail reports an error.
func (s *session) Fail(message, stack string) {
	s.hasFailed = true
	s.send(Message{At: s.native.Now, Failure: s.failure(message, stack)})
}

// WarnOfOption reports a key that is none of the known ones.
func (s *session) WarnOfOption(owner, key string, known []string, stack string) {
	at := s.failure("", stack)
	s.send(Message{Diagnostics: diagnostic.List{{
		Severity: diagnostic.Warning, Code: codeOptionUnknown, File: at.File, Line: at.Line, Column: min(at.Line, 1),
		Message: fmt.Sprintf("%s has no option %q", owner, key),
		Hint:    cmp.Or(diagnostic.Suggest(key, known), "it takes "+strings.Join(known, ", ")),
	}}})
}

// Evaluate runs a script of the page. A hosted file's frames point into the extension.
func (s *session) Evaluate(code, name string) (goja.Value, error) {
	file := name
	for _, hosted := range s.project.HostedFiles() {
		if strings.Contains(name, "/hostedLibFiles/") && path.Base(name) == path.Base(hosted.Path) {
			file = hosted.Path
		}
	}
	compiled, err := compile(name, code, inFile(file))
	if err != nil {
		return nil, err
	}
	return s.run(compiled)
}

// UseProperty builds the library. The property is JSON, a file of the extension, or "" for the saved one.
func (s *session) UseProperty(property string, withRules bool) (err error) {
	var source *diagnostic.Source
	if strings.HasPrefix(property, "{") {
		source = diagnostic.NewSource("property", property)
	} else if property != "" {
		if source, err = s.project.Tree.ReadSource(property, maxFileSize); err != nil {
			return err
		}
	}
	s.library, err = s.project.library(source, withRules)
	return err
}

// RunLibrary runs the library's script.
func (s *session) RunLibrary() error {
	_, err := s.run(s.library.script)
	return err
}

// File returns the library's own file at an address, or nil.
func (s *session) File(address string) (any, error) {
	parsed, err := url.Parse(address)
	if err != nil || s.library == nil {
		return nil, nil // such an address is no file of the library
	}
	for _, file := range slices.Concat(s.files, s.library.Files, s.library.Hosted) {
		if parsed.Path == "/"+file.Path {
			data, err := file.Read()
			return textfile.Decode(data), err
		}
	}
	return nil, nil // null to the script
}

// Call is a type with settings as a library holds them, as a JavaScript expression.
type Call struct{ Kind, ModulePath, Settings string }

// Prepare validates and transforms settings that are given as JSON.
func (s *session) Prepare(typeName, settings string) (*Call, error) {
	return s.prepare(typeName, diagnostic.NewSource("settings", settings))
}

func (s *session) prepare(typeName string, settings *diagnostic.Source) (*Call, error) {
	t, err := s.project.Manifest.FindType(typeName)
	if err != nil && typeName == string(manifest.Configuration) {
		t, err = &manifest.Type{Kind: manifest.Configuration}, nil
	}
	if err != nil {
		return nil, err
	}
	result, found := library.Preview(t, cmp.Or(settings, diagnostic.NewSource("--settings", "{}")))
	if found.HasErrors() {
		return nil, refusal{found}
	}
	for _, file := range result.Files {
		s.files = append(s.files, archive.FromBytes(strings.TrimPrefix(file.URL, "/"), []byte(file.Content)))
	}
	return &Call{string(t.Kind), s.Name + "/" + t.LibPath, result.Settings.JavaScript("")}, nil
}
