// Package server is the part of pkg serve that is the same for every vendor.
// The workbench and its API have one origin; the author's pages have another.
package server

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strconv"
	"time"

	"extpkg/packager/diagnostic"
	"extpkg/sandbox/internal/watch"
)

const (
	portsToTry    = 100
	headerTimeout = 10 * time.Second
)

// Host is one vendor's side of the workbench. Its methods are called concurrently.
type Host interface {
	// Workbench names the folder of package views that has main.ts and main.css.
	Workbench() string
	// Routes adds JSON routes under /api/ to api, and the author's pages to pages.
	Routes(api, pages *http.ServeMux)
	// Reload reads the extension again.
	Reload()
	Diagnostics() diagnostic.List
}

// Options say where to listen and what to watch.
type Options struct {
	Dir, Address string
	// Beside are further folders to watch.
	Beside []string
	Port   int
	// NextFreePort moves on from a busy port.
	NextFreePort bool
	// Ready is called with the workbench's address.
	Ready func(url string)
}

type server struct {
	Options
	host      Host
	pagesPort int
	changes   broadcast
}

// Serve runs until ctx ends.
func Serve(ctx context.Context, host Host, options Options) error {
	ui, err := listen(options.Address, options.Port, options.NextFreePort)
	if err != nil {
		return err
	}
	defer ui.Close()
	// A steady port keeps what the author's pages put in storage.
	pages, err := listen(options.Address, min(options.Port, 1)*(portOf(ui)+1), true)
	if err != nil {
		return err
	}
	defer pages.Close()
	watcher, err := watch.New(options.Dir, options.Beside...)
	if err != nil {
		return fmt.Errorf("cannot watch %s: %w", options.Dir, err)
	}
	s := &server{Options: options, host: host, pagesPort: portOf(pages)}
	host.Reload()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	uiHandler, pagesHandler := s.handlers()
	for listener, handler := range map[net.Listener]http.Handler{ui: uiHandler, pages: pagesHandler} {
		web := &http.Server{Handler: s.guard(handler), ReadHeaderTimeout: headerTimeout,
			BaseContext: func(net.Listener) context.Context { return ctx }}
		defer web.Close()
		go func() { stop(web.Serve(listener)) }()
	}
	options.Ready(displayURL(ui))
	watcher.Run(ctx, func(paths []string) {
		host.Reload()
		s.changes.send(paths)
	})
	if failure, ok := errors.AsType[*net.OpError](context.Cause(ctx)); ok {
		return failure
	}
	return nil
}

func listen(address string, port int, moveOn bool) (net.Listener, error) {
	if address == "" || address == "localhost" {
		address = "127.0.0.1"
	}
	for tries := 1; ; tries, port = tries+1, port+1 {
		listener, err := net.Listen("tcp", net.JoinHostPort(address, strconv.Itoa(port)))
		if err == nil || !moveOn || tries == portsToTry {
			return listener, err
		}
	}
}

func portOf(listener net.Listener) int { return listener.Addr().(*net.TCPAddr).Port }

func displayURL(listener net.Listener) string {
	if ip := listener.Addr().(*net.TCPAddr).IP; !ip.IsUnspecified() && !ip.Equal(net.IPv4(127, 0, 0, 1)) {
		return "http://" + listener.Addr().String()
	}
	return fmt.Sprintf("http://localhost:%d", portOf(listener))
}
