// Package sandbox runs an extension's library modules without a browser.
package sandbox

import (
	"cmp"
	"context"
	"time"

	"extpkg/packager/diagnostic"
	"extpkg/packager/library"
	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/worker"
	"extpkg/transforms/jsontree"
)

// Any program that links this package can be its own child process.
func init() { worker.ServeIfChild(runner.Do) }

// Limits bound users' code. A zero field takes its default.
type Limits = worker.Limits

// The default limits.
const (
	DefaultTime   = 5 * time.Second
	DefaultMemory = 512 << 20
)

func withDefaults(limits Limits) Limits {
	return Limits{Time: cmp.Or(limits.Time, DefaultTime), Memory: cmp.Or(limits.Memory, DefaultMemory)}
}

// ContainerEvaluator evaluates a container.js in a child process.
func ContainerEvaluator(ctx context.Context) library.Evaluator {
	return func(source *diagnostic.Source) (root *jsontree.Value, found diagnostic.List) {
		var exported string
		err := worker.Run(ctx, runner.Job{Container: source}, withDefaults(Limits{}), func(message runner.Message) bool {
			exported, found = message.Container, message.Diagnostics
			return false
		})
		if err == nil && !found.HasErrors() {
			root, err = runner.DecodeContainer(exported)
		}
		if err != nil {
			found.Add(diagnostic.InFile(diagnostic.Error, runner.CodeContainer, source.Name, "%v", err))
		}
		return root, found
	}
}
