package runner

import (
	"errors"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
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
	p, err := loadProject(job.Dir, job.With)
	if err != nil {
		return err
	}
	s, err := newSession(p, send)
	if err != nil {
		return err
	}
	plan, err := s.planRun(job)
	if err != nil {
		return err
	}
	if s.library, err = p.library(job.Property, job.Type == ""); err != nil {
		return err
	}
	send(Message{Diagnostics: p.warnings})
	s.play(job.Advance, false, "run", plan)
	return nil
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
		if plan.Call.Kind == string(manifest.Configuration) {
			return plan, errors.New("the configuration has no module to run; see its settings with pkg preview")
		}
		s.project.options.Also = []string{plan.Call.ModulePath[len(s.Name)+1:]}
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
