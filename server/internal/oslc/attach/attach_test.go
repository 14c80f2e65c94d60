package attach_test

import (
	"mime"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	change    = "/resources/1"
	container = change + "/attachments"
	inContext = "Configuration-Context"
)

func start(t *testing.T, limit int64) *servertest.Server {
	t.Helper()
	t.Parallel()
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{AttachmentBytes: limit}})
	s.Create("changes", `<> dcterms:title "Leak" .`)
	return s
}

// post attaches content to the change, and returns its URL.
func post(s *servertest.Server, content string, headers ...string) string {
	return s.Do(http.MethodPost, container, content, headers...).Want(http.StatusCreated).Header.Get("Location")
}

func TestEveryResponseForAResourceNamesItsContainer(t *testing.T) {
	s := start(t, 0)
	want := "<" + s.URL + container + `>; rel="http://open-services.net/ns/core#AttachmentContainer"`
	for name, r := range map[string]*servertest.Response{
		"RDF": s.Get(change, "Accept", "text/turtle"), "page": s.Get(change, "Accept", "text/html"), "CM 1.0": s.Get(change), "extension": s.Get(change + ".ttl"),
		"HEAD": s.Do(http.MethodHead, change, ""), "OPTIONS": s.Do(http.MethodOptions, change, ""),
		"unchanged": s.Get(change, "If-None-Match", "*").Want(http.StatusNotModified), "refused": s.Turtle(http.MethodPut, change, "<").Want(http.StatusBadRequest),
	} {
		assert.Contains(t, r.Header.Values("Link"), want, name)
	}
}

func TestAnAttachmentsLife(t *testing.T) {
	s := start(t, 0)
	created := s.Do(http.MethodPost, container, "first", "Content-Type", "image/png", "Slug", "design").Want(http.StatusCreated)
	file := created.Header.Get("Location")
	descriptor := file + "/descriptor"
	assert.Contains(t, created.Header.Values("Link"), "<"+descriptor+`>; rel="describedby"; anchor="`+file+`"`)

	list := s.Get(container, "Accept", "text/turtle").Want(http.StatusOK)
	assert.Equal(t, []string{file}, servertest.Values(list.Graph(), vocab.LDPContains))
	assert.Subset(t, servertest.Values(list.Graph(), vocab.RDFType), []string{string(terms.OSLCAttachmentContainerClass), vocab.LDP + "BasicContainer"})
	assert.Contains(t, list.Header.Get("Link"), `ldp#BasicContainer>; rel="type"`)
	assert.Equal(t, "*/*", list.Header.Get("Accept-Post"))
	minimal := s.Get(container, "Accept", "text/turtle", "Prefer", `return=representation; include="`+string(vocab.LDPPreferMinimalContainer)+`"`)
	assert.Len(t, minimal.Graph(), 2)
	s.Do(http.MethodDelete, container, "").Want(http.StatusMethodNotAllowed)

	content := s.Get(file).Want(http.StatusOK)
	assert.Equal(t, "first", content.Body)
	assert.Equal(t, "image/png", content.Header.Get("Content-Type"))
	assert.Equal(t, `attachment; filename="design.png"`, content.Header.Get("Content-Disposition"))
	assert.Equal(t, created.Header.Get("ETag"), content.Header.Get("ETag"))
	for _, r := range []*servertest.Response{content, s.Do(http.MethodHead, file, ""), s.Do(http.MethodOptions, file, "")} {
		assert.Contains(t, r.Header.Values("Link"), "<"+descriptor+`>; rel="describedby"`)
		assert.Contains(t, r.Header.Get("Link"), `ldp#NonRDFSource>; rel="type"`)
	}

	s.Do(http.MethodPut, file, "second one", "Content-Type", "application/pdf", "If-Match", content.Header.Get("ETag")).Want(http.StatusNoContent)
	s.Do(http.MethodPut, file, "third", "If-Match", content.Header.Get("ETag")).Want(http.StatusPreconditionFailed)
	s.Do(http.MethodDelete, file, "", "If-Match", content.Header.Get("ETag")).Want(http.StatusPreconditionFailed)
	s.Do(http.MethodPut, file, "th", "Content-Range", "bytes 0-1/5").Want(http.StatusBadRequest)
	assert.Equal(t, "second one", s.Get(file).Body)
	g := s.Read(descriptor)
	for property, want := range map[rdf.IRI]string{
		vocab.RDFType: string(terms.OSLCAttachmentDescriptorClass), vocab.DCTitle: "design",
		terms.OSLCAttachmentSize: "10", terms.DCFormat: "http://purl.org/NET/mediatypes/application/pdf",
	} {
		assert.Equal(t, []string{want}, servertest.Values(g, property))
	}

	s.Do(http.MethodDelete, file, "").Want(http.StatusNoContent)
	s.Get(file).Want(http.StatusGone)
	s.Get(descriptor).Want(http.StatusGone)
	s.Do(http.MethodPut, container+"/other", "x").Want(http.StatusNotFound)
	assert.Empty(t, servertest.Values(s.Read(container), vocab.LDPContains))
}

func TestOnlyADescriptorsTextsCanBeChanged(t *testing.T) {
	s := start(t, 0)
	descriptor := post(s, "bytes", "Slug", "draft", "Content-Type", "text/plain; charset=utf-8") + "/descriptor"
	name := "draft"
	for _, mediaType := range []string{"text/turtle", "application/rdf+xml", "application/ld+json", "application/json"} {
		read := s.Get(descriptor, "Accept", mediaType).Want(http.StatusOK)
		s.Do(http.MethodPut, descriptor, strings.Replace(read.Body, name, name+"2", 1), "Content-Type", mediaType, "If-Match", read.Header.Get("ETag")).Want(http.StatusOK)
		name += "2"
	}
	assert.Equal(t, []string{"draft2222"}, servertest.Values(s.Read(descriptor), vocab.DCTitle))
	for body, status := range map[string]int{
		`<> dcterms:title "a" ; oslcd:sha256 "00" .`: http.StatusConflict, `<> dcterms:title "a" ; oslc:attachmentSize 6 .`: http.StatusConflict,
		`<> dcterms:title "a" ; ex:p 1 .`: http.StatusConflict, `<> dcterms:title " " .`: http.StatusBadRequest,
		`<> dcterms:title "a" ; dcterms:description "Why" .`: http.StatusOK, `<> dcterms:title "a" ; dcterms:description 5 .`: http.StatusConflict,
		`<> dcterms:title <urn:x:a> .`: http.StatusConflict,
	} {
		assert.Equal(t, status, s.Turtle(http.MethodPut, descriptor, body, "If-Match", "*").Status, body)
	}
	assert.Equal(t, []string{"Why"}, servertest.Values(s.Read(descriptor), vocab.DCDescription))
	assert.Contains(t, s.Turtle(http.MethodPut, descriptor, `<> dcterms:title "b" .`).Body, "If-Match")
}

func TestADescriptorThatIsPutBackStaysTheSame(t *testing.T) {
	s := start(t, 0)
	descriptor := post(s, "bytes") + "/descriptor"
	for _, description := range []string{`"<b>a &amp; b</b>"^^rdf:XMLLiteral`, `"Plan"@de`} {
		s.Turtle(http.MethodPut, descriptor, `<> dcterms:title "a" ; dcterms:description `+description+` .`, "If-Match", "*").Want(http.StatusOK)
		want := s.Read(descriptor)
		for _, mediaType := range []string{"text/turtle", "application/rdf+xml", "application/ld+json", "application/json"} {
			s.Do(http.MethodPut, descriptor, s.Get(descriptor, "Accept", mediaType).Body, "Content-Type", mediaType, "If-Match", "*").Want(http.StatusOK)
			assert.Equal(t, want, s.Read(descriptor), mediaType)
		}
	}
}

func TestRDFIsKeptAsBytes(t *testing.T) {
	s := start(t, 0)
	const turtle = "<> <urn:p>   1 . # as it came"
	assert.Equal(t, turtle, s.Get(post(s, turtle, "Content-Type", "text/turtle", "Link", `<`+vocab.LDP+`NonRDFSource>; rel="type"`), "Accept", "application/ld+json").Body)
	s.Do(http.MethodPost, container, turtle, "Content-Type", "text/turtle", "Link", `<`+vocab.LDP+`BasicContainer>; rel="type"`).Want(http.StatusBadRequest)
}

func TestNamesInAnyScript(t *testing.T) {
	s := start(t, 0)
	for slug, want := range map[string]string{
		"%E5%9B%B3%E9%9D%A2 1": "図面 1.txt", "Чертёж.md": "Чертёж.md", "Pr\xfcfung": "Prüfung.txt", "100% sure+": "100% sure+.txt",
		`a"; filename="b.exe`: `a"; filename="b.exe`, "a%0D%0AX: y": "a  X: y.txt", "": "attachment.txt",
	} {
		header := s.Get(post(s, "x", "Slug", slug, "Content-Type", "text/plain")).Header.Get("Content-Disposition")
		_, parameters, err := mime.ParseMediaType(header)
		require.NoError(t, err, header)
		assert.Equal(t, want, parameters["filename"])
		assert.Regexp(t, `^[ -~]+$`, header)
	}
}

func TestRangesAndConditions(t *testing.T) {
	s := start(t, 0)
	content := strings.Repeat("0123456789", 1000)
	file := post(s, content, "Content-Type", "text/plain")
	whole := s.Get(file, "Accept-Encoding", "gzip").Want(http.StatusOK)
	tag := whole.Header.Get("ETag")
	assert.Equal(t, content, whole.Body)
	assert.Equal(t, "bytes", whole.Header.Get("Accept-Ranges"))
	assert.Empty(t, whole.Header.Get("No-Gzip-Compression"))

	part := s.Get(file, "Range", "bytes=12-14", "If-Range", tag).Want(http.StatusPartialContent)
	assert.Equal(t, "234", part.Body)
	assert.Equal(t, "bytes 12-14/10000", part.Header.Get("Content-Range"))
	assert.Equal(t, "89", s.Get(file, "Range", "bytes=-2").Body)
	assert.Equal(t, "multipart/byteranges", s.Get(file, "Range", "bytes=0-1,5-6").MediaType())
	assert.Equal(t, content, s.Get(file, "Range", "bytes=0-1", "If-Range", `"other"`).Body)
	assert.Equal(t, "bytes */10000", s.Get(file, "Range", "bytes=10000-").Want(http.StatusRequestedRangeNotSatisfiable).Header.Get("Content-Range"))
	s.Get(file, "If-None-Match", tag).Want(http.StatusNotModified)
	s.Get(file, "If-Modified-Since", whole.Header.Get("Last-Modified")).Want(http.StatusNotModified)
	s.Get(file, "If-Match", `"other"`).Want(http.StatusPreconditionFailed)
	assert.Empty(t, s.Get(post(s, "")).Want(http.StatusOK).Body)
}

func TestNothingUploadedIsServedSoThatItRuns(t *testing.T) {
	s := start(t, 0)
	for mediaType, want := range map[string]string{
		"text/html": "text/html", "image/svg+xml": "image/svg+xml", "application/xhtml+xml": "application/xhtml+xml", "": "application/octet-stream",
		"text/javascript; charset=utf-8": "text/plain; charset=utf-8", "application/x-ecmascript": "text/plain", "text/css": "text/plain",
		"image/png, text/html": "application/octet-stream",
	} {
		r := s.Get(post(s, "<script>alert(1)</script>", "Content-Type", mediaType)+"?inline", "Accept", "text/html").Want(http.StatusOK)
		assert.Equal(t, want, r.Header.Get("Content-Type"))
		assert.Regexp(t, "^attachment;", r.Header.Get("Content-Disposition"))
		assert.Regexp(t, "^sandbox; default-src 'none'", r.Header.Get("Content-Security-Policy"))
		assert.Equal(t, "nosniff", r.Header.Get("X-Content-Type-Options"))
	}
	assert.Regexp(t, "^inline;", s.Get(post(s, "x", "Content-Type", "image/png")+"?inline").Header.Get("Content-Disposition"))
}

func TestABaselineServesTheOldContent(t *testing.T) {
	s := start(t, 0)
	replaced, removed := post(s, "old"), post(s, "removed")
	baseline := s.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	stream := s.Do(http.MethodPost, baseline+"/streams", "").Want(http.StatusCreated).Header.Get("Location")
	s.Do(http.MethodPut, replaced, "new").Want(http.StatusNoContent)
	s.Do(http.MethodDelete, removed, "").Want(http.StatusNoContent)
	s.Do(http.MethodPut, replaced, "variant", inContext, stream).Want(http.StatusNoContent)
	added := post(s, "added", inContext, stream)

	for context, want := range map[string]string{"": "new", baseline: "old", stream: "variant"} {
		assert.Equal(t, want, s.Get(replaced, inContext, context).Body)
	}
	assert.Equal(t, "removed", s.Get(removed, inContext, baseline).Body)
	s.Get(added).Want(http.StatusNotFound)
	s.Get(added + "?version=999").Want(http.StatusNotFound)
	assert.Equal(t, "old", s.Get(replaced+"?version=2", inContext, stream).Body)
	assert.Contains(t, s.Get(change+"/history.ttl", inContext, stream).Body, "Attachment replaced")
	assert.NotContains(t, s.Get(change+"/history.ttl", inContext, baseline).Body, "Attachment replaced")
}

func TestHistoryHasEachChangeAndItsContent(t *testing.T) {
	s := start(t, 0)
	file := post(s, "old", "Slug", "a")
	s.Turtle(http.MethodPut, change, `<> dcterms:title "Drip" .`, "If-Match", "*").Want(http.StatusOK)
	s.Do(http.MethodPut, file, "new").Want(http.StatusNoContent)
	s.Turtle(http.MethodPut, file+"/descriptor", `<> dcterms:title "b" .`, "If-Match", "*").Want(http.StatusOK)
	s.Do(http.MethodDelete, file, "").Want(http.StatusNoContent)

	var titles []string
	for next := []string{change + "/history?oslc.paging=true&oslc.pageSize=2"}; len(next) > 0; {
		g := s.Read(next[0])
		titles, next = append(titles, servertest.Values(g, vocab.DCTitle)...), servertest.Values(g, vocab.OSLCNextPage)
	}
	assert.Equal(t, []string{"Attachment removed: b", "Attachment renamed: b", "Attachment replaced: a", "Changed: Title", "Attachment attached: a", "Created"}, titles)
	s.Get(change + "/history.ttl?_from=99").Want(http.StatusBadRequest)
	for version, want := range map[string]string{"2": "old", "3": "old", "4": "new"} {
		assert.Equal(t, want, s.Get(file+"?version="+version).Body)
	}
	s.Get(file + "?version=1").Want(http.StatusNotFound)
	s.Get(file + "?version=6").Want(http.StatusGone)
}

func TestNamingAHashReachesNoOtherProjectsContent(t *testing.T) {
	s := start(t, 0)
	hash := servertest.Values(s.Read(post(s, "secret")+"/descriptor"), terms.OwnSHA256)[0]
	s.AddProject("other", catalog.ProjectSettings{})
	s.Import("other", `</resources/2> a oslc_cm:Defect ; dcterms:title "Mine" .
		</resources/2/attachments/k/descriptor> a oslc:AttachmentDescriptor ; oslcd:partOf </resources/2> ; dcterms:title "f" ; oslcd:sha256 "`+hash+`" .
		</resources/2/attachments/odd/descriptor> a oslc:AttachmentDescriptor ; oslcd:partOf </resources/2> ; oslcd:sha256 "../x" .`)
	for _, key := range []string{"k", "odd"} {
		assert.Contains(t, s.Get("/resources/2/attachments/"+key).Want(http.StatusNotFound).Body, "an RDF import brings only its descriptor")
	}
	assert.Contains(t, s.Get("/resources/2", "Accept", "text/html").Body, "Content missing")
	s.Do(http.MethodPut, "/resources/2/attachments/k", "supplied").Want(http.StatusNoContent)
	assert.Equal(t, "supplied", s.Get("/resources/2/attachments/k").Body)
}
