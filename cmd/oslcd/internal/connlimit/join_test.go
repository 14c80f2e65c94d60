package connlimit

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// One of these responses fills the buffer exactly, so that no write follows the one that is held.
func TestAResponseOfAnySizeArrivesWhole(t *testing.T) {
	text := strings.Repeat("0123456789", 2000)
	s := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.URL.RawQuery)
		w.Header().Set("Content-Length", r.URL.RawQuery)
		_, _ = io.WriteString(w, text[:size]) // the answer shows a failure
		if r.URL.Path == "/flushed" {
			w.(http.Flusher).Flush()
		}
	}))
	s.Listener = Limit(s.Listener, 100)
	LimitHeaders(s.Config, testBudget)
	s.Start()
	defer s.Close()
	for _, path := range []string{"/", "/flushed"} {
		for _, end := range []int{bufferSize, 2 * bufferSize, len(text)} {
			for size := end - 150; size <= end; size++ {
				request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+path+"?"+strconv.Itoa(size), nil)
				require.NoError(t, err)
				response, err := s.Client().Do(request)
				require.NoError(t, err)
				body, err := io.ReadAll(response.Body)
				require.NoError(t, err)
				require.NoError(t, response.Body.Close())
				require.Equal(t, text[:size], string(body))
			}
		}
	}
}
