// Package runner is the child process's side of pkg run and pkg test.
package runner

import (
	"embed"
	"errors"

	"github.com/dop251/goja"
	"github.com/evanw/esbuild/pkg/api"

	"extpkg/packager/diagnostic"
)

//go:embed container
var sources embed.FS

const maxCallDepth = 4000

// Job is what a child is asked to do.
type Job struct {
	Container *diagnostic.Source
}

// Message is one piece of a child's answer.
type Message struct {
	Container   string          `json:",omitempty"`
	Diagnostics diagnostic.List `json:",omitempty"`
}

// Do carries out a job.
func Do(job Job, send func(any)) {
	exported, found := evaluateContainer(job.Container)
	send(Message{Container: exported, Diagnostics: found})
}

// asValue makes a compiled script evaluate to its exports, leaving no global behind.
func asValue(options *api.BuildOptions) {
	options.GlobalName = "exported"
	options.Banner, options.Footer = map[string]string{"js": "(() => {"}, map[string]string{"js": "return exported; })()"}
}

func describeFailure(err error) string {
	if _, overflow := errors.AsType[*goja.StackOverflowError](err); overflow {
		return "the code went past the stack limit; is there an endless recursion?"
	}
	if thrown, ok := errors.AsType[*goja.Exception](err); ok {
		return thrown.Value().String()
	}
	return err.Error()
}
