package archive

import (
	"archive/zip"
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"runtime"

	"github.com/klauspost/compress/flate"
	"golang.org/x/sync/errgroup"

	"extpkg/packager/diagnostic"
)

const (
	maxFileSize = 512 << 20
	// These are the lowest levels whose zips stay within 3% of Adobe's. A small file has few matches for the slower
	// level to find.
	smallFileLevel = 5
	largeFileLevel = 7
	smallFileSize  = 32 << 10
	// bytesPerWorker is about where compressing takes longer than setting up one more compressor.
	bytesPerWorker = 32 << 10
	// How many compressed files may wait for the writer; this bounds memory.
	window = 32

	firstOfJanuary1980 = 1<<5 | 1
	madeOnUnix         = 3 << 8
	zipVersion         = 20
	namesAreUTF8       = 1 << 11
)

type job struct {
	file File
	done chan compressed
}

type compressed struct {
	header *zip.FileHeader
	data   []byte
}

// Write compresses the files in parallel and writes them as a zip. The bytes
// depend on paths and contents alone.
func Write(ctx context.Context, w io.Writer, files []File) error {
	group, ctx := errgroup.WithContext(ctx)
	todo, inOrder := make(chan job, window), make(chan job, window)
	group.Go(func() error {
		defer close(todo)
		defer close(inOrder)
		for _, file := range Sorted(files) {
			next := job{file: file, done: make(chan compressed, 1)}
			for _, queue := range []chan job{inOrder, todo} {
				select {
				case queue <- next:
				case <-ctx.Done():
					return ctx.Err()
				}
			}
		}
		return ctx.Err()
	})
	for range workersFor(files) {
		group.Go(func() error { return compressAll(ctx, todo) })
	}
	group.Go(func() error { return writeInOrder(ctx, w, inOrder) })
	return group.Wait()
}

func workersFor(files []File) int {
	var total int64
	for _, file := range files {
		total += file.Size
	}
	return min(runtime.GOMAXPROCS(0), len(files), int(total/bytesPerWorker)+1)
}

func writeInOrder(ctx context.Context, w io.Writer, jobs <-chan job) error {
	archive := zip.NewWriter(w)
	for next := range jobs {
		select {
		case result := <-next.done:
			entry, err := archive.CreateRaw(result.header)
			if err != nil {
				return err
			}
			if _, err := entry.Write(result.data); err != nil {
				return err
			}
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return archive.Close()
}

func compressAll(ctx context.Context, jobs <-chan job) error {
	deflaters := map[int]*flate.Writer{}
	buffer := make([]byte, 64<<10)
	for next := range jobs {
		level := largeFileLevel
		if next.file.Size < smallFileSize {
			level = smallFileLevel
		}
		if deflaters[level] == nil {
			deflater, err := flate.NewWriter(nil, level)
			if err != nil {
				return err
			}
			deflaters[level] = deflater
		}
		result, err := compress(ctx, next.file, deflaters[level], buffer)
		if err != nil {
			return fmt.Errorf("packing %s: %w", next.file.Path, err)
		}
		next.done <- result
	}
	return nil
}

// untilDone lets an interrupt stop the reading of a large file.
type untilDone struct {
	ctx context.Context
	io.Reader
}

func (r untilDone) Read(buffer []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(buffer)
}

func compress(ctx context.Context, file File, deflater *flate.Writer, buffer []byte) (compressed, error) {
	if file.Size > maxFileSize {
		return compressed{}, fmt.Errorf("it is larger than the limit of %s", diagnostic.Size(maxFileSize))
	}
	content, err := file.Open()
	if err != nil {
		return compressed{}, err
	}
	defer content.Close()
	out := bytes.NewBuffer(make([]byte, 0, file.Size/3+64))
	checksum := crc32.NewIEEE()
	deflater.Reset(out)
	size, err := io.CopyBuffer(deflater, io.TeeReader(untilDone{ctx: ctx, Reader: content}, checksum), buffer)
	if err != nil {
		return compressed{}, err
	}
	if err := deflater.Close(); err != nil {
		return compressed{}, err
	}
	header := &zip.FileHeader{
		Name: file.Path, Method: zip.Deflate, Flags: namesAreUTF8, CRC32: checksum.Sum32(),
		CreatorVersion: madeOnUnix | zipVersion, ReaderVersion: zipVersion,
		ModifiedDate:     firstOfJanuary1980, //nolint:staticcheck // CreateRaw ignores the newer field
		CompressedSize64: uint64(out.Len()), UncompressedSize64: uint64(size),
	}
	header.SetMode(0o644)
	return compressed{header: header, data: out.Bytes()}, nil
}
