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
type broadcast struct {
	// listeners has a chan []string as its key for each open workbench.
	listeners sync.Map
}

func (b *broadcast) send(paths []string) {
	for key := range b.listeners.Range {
		notices := key.(chan []string)
		select {
		case notices <- paths:
		default:
			b.listeners.Delete(notices)
			close(notices)
		}
	}
}

func (b *broadcast) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	notices := make(chan []string, backlog)
	b.listeners.Store(notices, nil)
	defer b.listeners.Delete(notices)
	w.Header().Set("Content-Type", "text/event-stream")
	fmt.Fprint(w, "retry: 500\n\n")
	for {
		if err := http.NewResponseController(w).Flush(); err != nil {
			return
		}
		select {
		case <-r.Context().Done():
			return
		case paths, open := <-notices:
			if !open {
				return
			}
			data, err := json.Marshal(map[string]any{"files": paths})
			if err != nil {
				return
			}
			fmt.Fprintf(w, "data: %s\n\n", data)
		}
	}
}
