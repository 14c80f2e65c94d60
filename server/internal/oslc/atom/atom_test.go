package atom_test

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"oslcd/server/internal/oslc/atom"
)

func TestFeedHoldsItsMetadataAndEntries(t *testing.T) {
	noon := time.Date(2024, 3, 1, 13, 0, 0, 0, time.FixedZone("", 3600))
	feed := atom.Metadata{
		ID: "urn:feed", Title: "a < b", Updated: noon,
		Links:      []atom.Link{{Rel: "next", Href: "http://h/?a=1&b=2"}, {Rel: "previous"}},
		Extensions: []atom.Extension{{Prefix: "x", Namespace: "urn:x", Name: "count", Text: "1"}},
	}
	var out strings.Builder
	require.NoError(t, atom.WriteFeed(&out, feed, func(yield func(atom.Entry, error) bool) {
		yield(atom.Entry{Metadata: atom.Metadata{ID: "urn:1", Title: "One", Updated: noon}, Content: []byte("<one/>")}, nil)
	}))
	require.Equal(t, xml.Header+`<feed xmlns="http://www.w3.org/2005/Atom">
<id>urn:feed</id>
<title>a &lt; b</title>
<updated>2024-03-01T12:00:00.000Z</updated>
<author><name>oslcd</name></author>
<link rel="next" href="http://h/?a=1&amp;b=2"/>
<x:count xmlns:x="urn:x">1</x:count>
<entry>
<id>urn:1</id>
<title>One</title>
<updated>2024-03-01T12:00:00.000Z</updated>
<content type="application/xml"><one xmlns=""/></content>
</entry>
</feed>
`, out.String())
}

func TestContentKeepsItsNamespaces(t *testing.T) {
	for content, want := range map[string]string{
		xml.Header + `<r:a xmlns:r="urn:r"><b/></r:a>`: "",
		`<a c=" xmlns='no'>" xmlns = 'urn:a'><b/></a>`: "urn:a",
		`<a c="xmlns='no'"><b/></a>`:                   "",
	} {
		var out bytes.Buffer
		require.NoError(t, atom.WriteEntry(&out, atom.Entry{Content: []byte(content)}))
		spaces := map[string]string{}
		for decoder := xml.NewDecoder(&out); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			}
			require.NoError(t, err)
			if start, ok := token.(xml.StartElement); ok {
				spaces[start.Name.Local] = start.Name.Space
			}
		}
		require.Equal(t, atom.Namespace, spaces["author"])
		require.Contains(t, spaces, "b")
		require.Equal(t, want, spaces["b"], content)
	}
}

func TestFeedStreamsAndStopsAtAnError(t *testing.T) {
	var out bytes.Buffer
	broken := errors.New("broken")
	err := atom.WriteFeed(&out, atom.Metadata{}, func(yield func(atom.Entry, error) bool) {
		for range 1000 {
			yield(atom.Entry{}, nil)
		}
		yield(atom.Entry{}, broken)
	})
	require.ErrorIs(t, err, broken)
	require.Contains(t, out.String(), "<entry>")
	require.NotContains(t, out.String(), "</feed>")
}
