package sandbox

import (
	"context"

	"extpkg/packager/diagnostic"
	"extpkg/packager/library"
	"extpkg/sandbox/internal/runner"
	"extpkg/transforms/jsontree"
)

// ContainerEvaluator evaluates a container.js in a child process.
func ContainerEvaluator(ctx context.Context) library.Evaluator {
	return func(source *diagnostic.Source) (*jsontree.Value, diagnostic.List) {
		var answer runner.Message
		err := runner.EvaluateContainer.Run(ctx, source, Limits{}, func(message runner.Message) bool {
			answer = message
			return false
		})
		return runner.ReadContainer(source, answer, err)
	}
}
