// Package page is a browser page in goja: a DOM, virtual time and a network that only records.
package page

import (
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"embed"
	"errors"
	"hash"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"
)

// Source is the page's TypeScript, under web/.
//
//go:embed web
var Source embed.FS

const (
	// maxCallDepth is near what browsers allow.
	maxCallDepth = 4000
	// readsOfABusyLoop is more often than other code reads the clock in one moment.
	readsOfABusyLoop = 100_000
	// startOfTime is 2024-01-01T12:00:00Z in milliseconds.
	startOfTime = 1_704_110_400_000
)

// Native is what web/native.ts calls.
type Native struct {
	// Tree is the DOM's storage.
	Tree *tree
	// Now is the virtual time since the page opened, in milliseconds.
	Now float64

	lastRead float64
	reads    int
}

// ReadClock is Now for a page's code. It moves on for a loop that waits for it.
func (n *Native) ReadClock() float64 {
	if n.Now != n.lastRead {
		n.reads = 0
	}
	if n.reads++; n.reads > readsOfABusyLoop {
		n.Now++
	}
	n.lastRead = n.Now
	return n.Now
}

// NewRuntime returns a runtime whose Date follows the native clock and whose Math.random is seeded.
func NewRuntime() (*goja.Runtime, *Native) {
	vm, native := goja.New(), &Native{Tree: newTree()}
	vm.SetMaxCallStackSize(maxCallDepth)
	// A sourceMappingURL comment would make goja read the disk.
	vm.SetParserOptions(parser.WithDisableSourceMaps)
	vm.SetRandSource(rand.New(rand.NewPCG(1, 1)).Float64)
	vm.SetTimeSource(func() time.Time { return time.UnixMilli(startOfTime + int64(native.ReadClock())) })
	return vm, native
}

// Digest hashes bytes by a Web Crypto algorithm's name.
func (*Native) Digest(algorithm string, data []byte) ([]byte, error) {
	create := map[string]func() hash.Hash{"SHA-1": sha1.New, "SHA-256": sha256.New, "SHA-384": sha512.New384,
		"SHA-512": sha512.New}[algorithm]
	if create == nil {
		return nil, errors.New("unknown algorithm")
	}
	digest := create()
	digest.Write(data)
	return digest.Sum(nil), nil
}

// Encode returns a text's UTF-8.
func (*Native) Encode(text string) []byte { return []byte(text) }

// Decode reads UTF-8.
func (*Native) Decode(data []byte) string { return strings.ToValidUTF8(string(data), "\uFFFD") }
