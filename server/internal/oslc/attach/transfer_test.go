package attach_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/testutil/pgtest"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// zeros is a body that counts what is read of it.
type zeros struct{ size, read int }

func (z *zeros) Read(p []byte) (int, error) {
	n := min(len(p), z.size-z.read)
	if n == 0 {
		return 0, io.EOF
	}
	clear(p[:n])
	z.read += n
	return n, nil
}

// A recorder counts a response's bytes, and the times that each deadline is set.
type recorder struct {
	*httptest.ResponseRecorder
	written, readDeadlines, writeDeadlines int
	readDeadline                           time.Time
}

func (r *recorder) Write(p []byte) (int, error) { r.written += len(p); return len(p), nil }

func (r *recorder) SetWriteDeadline(time.Time) error { r.writeDeadlines++; return nil }

func (r *recorder) SetReadDeadline(at time.Time) error {
	r.readDeadlines++
	r.readDeadline = at
	return nil
}

// serve calls the handler directly. A length of -1 is that of a chunked body.
func serve(s *servertest.Server, method, url string, body io.Reader, length int64, headers ...string) *recorder {
	request := httptest.NewRequest(method, url, body)
	request.RemoteAddr, request.ContentLength = "127.0.0.1:1234", length
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response := &recorder{ResponseRecorder: httptest.NewRecorder()}
	s.Handler().ServeHTTP(response, request)
	return response
}

func formOf(files ...string) string {
	var form strings.Builder
	for _, content := range files {
		form.WriteString("--part\r\nContent-Disposition: form-data; name=\"file\"; filename=\"ü.csv\"\r\n\r\n" + content + "\r\n")
	}
	return form.String() + "--part--"
}

func TestARefusedUploadStoresNothing(t *testing.T) {
	const limit, formType = 1000, "multipart/form-data; boundary=part"
	s := start(t, limit)
	announced, chunked := &zeros{size: limit + 1}, &zeros{size: 100 << 20}
	assert.Equal(t, http.StatusRequestEntityTooLarge, serve(s, http.MethodPost, s.URL+container, announced, limit+1).Code)
	assert.Zero(t, announced.read)
	assert.Equal(t, http.StatusRequestEntityTooLarge, serve(s, http.MethodPost, s.URL+container, chunked, -1).Code)
	assert.Less(t, chunked.read, 1<<20)

	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, err := io.Copy(zipper, &zeros{size: limit + 1})
	require.NoError(t, err)
	require.NoError(t, zipper.Close())
	s.Do(http.MethodPost, container, zipped.String(), "Content-Encoding", "gzip").Want(http.StatusRequestEntityTooLarge)
	s.Do(http.MethodPost, container, zipped.String()[:15], "Content-Encoding", "gzip").Want(http.StatusBadRequest)
	for form, status := range map[string]int{
		formOf("small", strings.Repeat("x", limit+1)): http.StatusRequestEntityTooLarge, formOf(make([]string, 101)...): http.StatusRequestEntityTooLarge,
		strings.TrimSuffix(formOf("a", "b"), "--part--"): http.StatusBadRequest, formOf(): http.StatusBadRequest, "no form": http.StatusBadRequest,
	} {
		assert.Equal(t, status, s.Do(http.MethodPost, container, form, "Content-Type", formType).Status, "%.200s", form)
	}
	assert.Empty(t, servertest.Values(s.Read(container), vocab.LDPContains))
	require.NoError(t, filepath.WalkDir(filepath.Dir(s.DataFile()), func(path string, entry os.DirEntry, err error) error {
		assert.True(t, entry.IsDir() || !strings.Contains(path, "blob"), path)
		return err
	}))

	post(s, strings.Repeat("x", limit))
	post(s, formOf("a", strings.Repeat("x", limit)), "Content-Type", formType)
	assert.Equal(t, []string{"attachment", "ü.csv", "ü.csv"}, servertest.Values(s.Read(container), vocab.DCTitle))
}

func TestNoByteIsReadWithoutPermission(t *testing.T) {
	s := start(t, 0)
	file := post(s, "old")
	baseline := s.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	reader, writer := s.AddUser("rita", access.CanRead).Headers, s.AddUser("walt", access.CanWrite).Headers
	for status, headers := range map[int][]string{
		http.StatusUnauthorized: nil, http.StatusForbidden: reader,
		http.StatusConflict: {writer[0], writer[1], inContext, baseline}, http.StatusPreconditionFailed: {writer[0], writer[1], "If-Match", `"other"`},
	} {
		body := &zeros{size: 10}
		assert.Equal(t, status, serve(s, http.MethodPut, file, body, 10, headers...).Code)
		assert.Zero(t, body.read, status)
	}
}

// This is not parallel, since it counts all that the process allocates.
func TestALargeTransferTakesLittleMemoryAndAsLongAsItNeeds(t *testing.T) {
	const size = 32 << 20 // which is over the limit of other bodies
	s := servertest.Start(t)
	s.Create("changes", `<> dcterms:title "Leak" .`)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	up := serve(s, http.MethodPost, s.URL+container, &zeros{size: size}, -1, "Accept-Encoding", "gzip")
	require.Equal(t, http.StatusCreated, up.Code)
	down := serve(s, http.MethodGet, up.Header().Get("Location"), nil, 0, "Accept-Encoding", "gzip")
	runtime.ReadMemStats(&after)
	assert.Equal(t, size, down.written)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(size/8))
	for _, extensions := range []int{up.readDeadlines, up.writeDeadlines, down.writeDeadlines} {
		assert.GreaterOrEqual(t, extensions, size/(256<<10))
	}
	assert.Zero(t, up.readDeadline)
}

func TestAnotherNodeServesAnAttachment(t *testing.T) {
	t.Parallel()
	database := pgtest.URL(t)
	first, second := servertest.StartNode(t, database, server.Options{}), servertest.StartNode(t, database, server.Options{})
	first.Create("changes", `<> dcterms:title "Leak" .`)
	content := strings.Repeat("0123456789", 300_000)
	path := strings.TrimPrefix(post(first, content), first.URL)
	assert.True(t, second.Get(path).Body == content)
	assert.Equal(t, content[1048570:1048581], second.Get(path, "Range", "bytes=1048570-1048580").Body)
}
