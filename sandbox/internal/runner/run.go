package runner

import (
	"errors"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
	"extpkg/transforms/jsontree"
)

const maxFileSize = 64 << 20

// reportRefusal sends a refusal as findings, and passes any other error on.
func reportRefusal(err error, send func(any)) error {
	if refused, ok := errors.AsType[refusal](err); ok {
		send(Message{Diagnostics: refused.found})
		return nil
	}
	return err
}

func run(job RunJob, send func(any)) (err error) {
	defer func() { err = reportRefusal(err, send) }()
	// The page compiles on another core while the library is built.
	go driverScript() //nolint:errcheck // newSession reads the result
	p, err := loadProject(job.Dir, job.With)
	if err != nil {
		return err
	}
	if job.Type != "" {
		t, err := p.Manifest.FindType(job.Type)
		if err != nil {
			return err
		}
		if t.Kind == manifest.Configuration {
			return errors.New("the configuration has no module to run; see its settings with pkg preview")
		}
		p.options.Also = []string{t.LibPath}
	}
	built, err := p.library(job.Property, job.Type == "")
	if err != nil {
		return err
	}
	s, err := newSession(p, send)
	if err != nil {
		return err
	}
	s.library = built
	plan, err := s.planRun(job)
	if err != nil {
		return err
	}
	send(Message{Diagnostics: p.warnings, Built: true})
	s.play(job.Advance, false, "run", plan)
	if s.hasFailed && plan.Configuration == nil && !built.isConfigured {
		send(Message{Diagnostics: lackOfConfiguration(p.Manifest)})
	}
	if pending, err := s.call("pendingTimers"); err == nil {
		send(Message{PendingTimers: int(pending.ToInteger())})
	}
	return nil
}

// lackOfConfiguration explains a failure that users could never meet, since Tags makes them configure the extension.
func lackOfConfiguration(m *manifest.Manifest) diagnostic.List {
	t := m.Configuration()
	if t == nil || len(t.Validate(jsontree.NewObject())) == 0 {
		return nil
	}
	return diagnostic.List{m.Source.Warning(codeUnconfigured, t.Node.Start, t.Node.Start,
		"the run had no configuration, though its schema requires some settings").
		WithHint("pass them with --extension-settings")}
}

// runPlan is the argument of the driver's run.
type runPlan struct {
	Call, Configuration         *Call
	Page, URL, Event, Responses string
}

func (s *session) planRun(job RunJob) (plan runPlan, err error) {
	plan = runPlan{Page: job.Page, URL: job.URL}
	if job.Type != "" {
		if plan.Call, err = s.prepare(job.Type, job.Settings); err != nil {
			return plan, err
		}
	}
	if job.ExtensionSettings != nil {
		if plan.Configuration, err = s.prepare(string(manifest.Configuration), job.ExtensionSettings); err != nil {
			return plan, err
		}
	}
	var found diagnostic.List
	asJSON := func(source *diagnostic.Source) string {
		if source == nil {
			return "null"
		}
		value, faults := source.ParseJSON()
		found.Add(faults...)
		return value.JSON("")
	}
	plan.Event, plan.Responses = asJSON(job.Event), asJSON(job.Responses)
	return plan, refuse(found)
}
