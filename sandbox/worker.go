package sandbox

import (
	"extpkg/sandbox/internal/replay"
	"extpkg/sandbox/internal/runner"
	"extpkg/sandbox/internal/worker"
)

// jobs lists all that a child process can be asked to do.
func jobs() []worker.Handler {
	return []worker.Handler{
		runner.EvaluateContainer,
		runner.RunModules,
		runner.RunTests,
		runner.RunTrial,
		replay.PlaySide,
	}
}

// ServeWorker should be the first call of main. This package runs users' code in child processes, which are the
// program itself started again. In such a child, ServeWorker does the work and exits. Otherwise it returns at once.
func ServeWorker() { worker.Serve(jobs()...) }

// A program need not call ServeWorker. Its children then do their work here, before its main begins.
func init() { worker.ServeFromInit(jobs()...) }
