package server

import (
	"encoding/json"
	"fmt"
	"net/http"
	"sync"
)

// backlog is how many notices a slow browser may fall behind before it is dropped, and so reconnects.
const backlog = 64

// broadcast sends change notices to every open workbench, as server-sent events.
type broadcast struct{ listeners sync.Map }

func (b *broadcast) send(paths []string) {
	b.listeners.Range(func(key, _ any) bool {
		select {
		case key.(chan []string) <- paths:
		default:
			b.listeners.Delete(key)
			close(key.(chan []string))
		}
		return true
	})
}

func (b *broadcast) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	notices := make(chan []string, backlog)
	b.listeners.Store(notices, nil)
	defer b.listeners.Delete(notices)
	w.Header().Set("Content-Type", "text/event-stream")
	fmt.Fprint(w, "retry: 500\n\n")
	for http.NewResponseController(w).Flush() == nil {
		select {
		case <-r.Context().Done():
			return
		case paths, open := <-notices:
			data, err := json.Marshal(map[string]any{"files": paths})
			if !open || err != nil {
				return
			}
			fmt.Fprintf(w, "data: %s\n\n", data)
		}
	}
}
