package xmltext_test

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

// outline shows a document's tokens, with namespaces in braces.
func outline(document string) (string, error) {
	d := xmltext.NewDecoder(charset.NewXMLSource(strings.NewReader(document), ""), 8)
	var out []string
	for {
		token, err := d.Next()
		switch {
		case errors.Is(err, io.EOF):
			return strings.Join(out, " "), nil
		case err != nil:
			return "", err
		case token.Kind == xmltext.Text:
			out = append(out, strconv.Quote(token.Text))
		case token.Kind == xmltext.EndElement:
			out = append(out, "end")
		default:
			out = append(out, "{"+token.Name.Space+"}"+token.Name.Local)
			for _, a := range token.Attributes {
				out = append(out, "@{"+a.Space+"}"+a.Local+"="+strconv.Quote(a.Value))
			}
		}
	}
}

func TestDecoding(t *testing.T) {
	for document, want := range map[string]string{
		`<a xmlns="u" xmlns:p="v" b="1" p:c='2'><p:d xmlns:p="w"/><p:e/><f xmlns=""/></a>`: `{u}a @{}b="1" @{v}c="2" {w}d end {v}e end {}f end end`,
		"<a b='x\r\n\ty&#10;'>x\r\ny\rz&#13;</a>":                                          `{}a @{}b="x  y\n" "x\ny\nz\r" end`,
		"<?xml version='1.1'?><!-- c --><a>1<!-- c -->2<![CDATA[<&]]]><?p i?>&lt;</a>\n":   `{}a "12<&]<" end`,
		`<!DOCTYPE a SYSTEM "a.dtd" [<!ELEMENT a ANY><!ENTITY ns "u#"><!ENTITY ns "late"><!ENTITY q '"&ns;'>
			<!ENTITY tag "<b c='&q;'>&#38;#60;</b>">]><a xmlns="&ns;">x&tag;&q;</a>`: `{u#}a "x" {u#}b @{}c="\"u#" "<" end "\"u#" end`,
	} {
		got, err := outline(document)
		require.NoError(t, err, document)
		assert.Equal(t, want, got)
	}
}

func TestErrors(t *testing.T) {
	laughs := `<!DOCTYPE a [<!ENTITY e0 "">`
	for i := range 12 {
		laughs += "<!ENTITY e" + strconv.Itoa(i+1) + ` "` + strings.Repeat("&e"+strconv.Itoa(i)+";", 10) + `">`
	}
	large := `<!DOCTYPE a [<!ENTITY e "` + strings.Repeat("x", 50_000) + `">]>`
	for document, want := range map[string]string{
		"<a>\n<b>":         "line 2, column 4: expected </b>, found the end of the document",
		"<a b='1' b='2'/>": "column 1: expected the attribute b only once",
		"<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>": "the attribute q:b only once",
		"<a xmlns:p=''/>":            "neither empty nor reserved",
		"<a b='<'/>":                 "column 7: expected a closing quote",
		"<a b=c/>":                   "column 6: expected a value in quotes",
		"<a b=''c=''/>":              "column 8: expected a space",
		"<a:b:c/>":                   "column 2: expected an element's name",
		"<a>]]></a>":                 "column 4",
		"<a>\x01</a>":                "column 4: expected a character that XML allows",
		"<a>\uFFFF</a>":              "column 4: expected a character that XML allows",
		"<a>&#0;</a>":                "column 4: expected a reference",
		"<a>&nbsp;</a>":              "column 4: expected the document to declare the entity &nbsp;",
		"<a><!-- -- --></a>":         "in a comment",
		"<a/>text":                   "column 5: expected an XML element, and no text",
		"</a>":                       "no element is open",
		" <?xml version='1.0'?><a/>": "at the very start",
		strings.Repeat("<a>", 9):     "column 25: the nesting is deeper than the limit of 8 levels",

		"<!DOCTYPE a [<!ENTITY e '&e;'>]>\n<a>&e;</a>":      "line 2, column 4: in the entity &e; expected an entity that does not refer to itself",
		"<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>":    "close the elements that it opens",
		"<!DOCTYPE a [<!ENTITY e '</a>'>]><a>&e;":           "no element is open",
		"<!DOCTYPE a [<!ENTITY % p 'x'> %p;]><a/>":          "parameter entity",
		"<!DOCTYPE a [<!ATTLIST a b CDATA 'default'>]><a/>": "no default values",
		laughs + "]><a>&e12;</a>":                           "expand past the limit",
		laughs + "]><a b='&e12;'/>":                         "expand past the limit",
		large + "<a>" + strings.Repeat("&e;", 100) + "</a>": "expand past the limit",
	} {
		_, err := outline(document)
		var fault *charset.Error
		require.ErrorAs(t, err, &fault, want)
		assert.ErrorContains(t, fault, want)
	}
}

func TestNothingExternalIsOpened(t *testing.T) {
	file := filepath.Join(t.TempDir(), "own.dtd")
	require.NoError(t, os.WriteFile(file, []byte(`<!ENTITY e "from the file">`), 0o600))
	_, err := outline(`<!DOCTYPE a SYSTEM "` + file + `"><a>&e;</a>`)
	require.ErrorContains(t, err, "declare the entity &e; itself")
	_, err = outline(`<!DOCTYPE a [<!ENTITY e SYSTEM "` + file + `">]><a>&e;</a>`)
	require.ErrorContains(t, err, "external and is never opened")
}

func TestContentIsCanonical(t *testing.T) {
	const document = `<r xmlns="d" xmlns:z="a" xmlns:p="b" xmlns:unused="u"><p:e p:k='"' z:k="&#9;>" xml:lang="en" k="" ` +
		`><p:e/><f><g xmlns=""/></f></p:e><!-- c --><?p  i?><![CDATA[>]]>&#13;</r>`
	d := xmltext.NewDecoder(charset.NewTextSource(document), 8)
	_, err := d.Next()
	require.NoError(t, err)
	got, err := d.Content()
	require.NoError(t, err)
	require.Equal(t, `<p:e xmlns:p="b" xmlns:z="a" k="" z:k="&#x9;>" p:k="&quot;" xml:lang="en">`+
		`<p:e></p:e><f xmlns="d"><g xmlns=""></g></f></p:e><!-- c --><?p i?>&gt;&#xD;`, got)
	_, err = d.Next()
	require.Equal(t, io.EOF, err)
}

func TestWellFormed(t *testing.T) {
	for fragment, want := range map[string]bool{
		"": true, "a &amp; <b/> c <i>d</i>": true, "\uFEFFa": true, `<p:a xmlns:p="u"/>`: true,
		"a < b": false, "<b>": false, "</b><b>": false, "<p:a/>": false, "&nbsp;": false, "a\xFF": false,
		"<!DOCTYPE a><a/>": false, `<?xml version="1.0"?><a/>`: false, "<a><a><a/></a></a>": false,
	} {
		assert.Equal(t, want, xmltext.WellFormed(fragment, 2), fragment)
	}
}

func TestEscapedTextReadsBack(t *testing.T) {
	pieces := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"\r\n", "\t", "]]>", `"`, "&lt;", "\xFF", "\uFFFE", "\x00"}))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(pieces).Draw(t, "text"), "")
		document := append(xmltext.AppendAttribute([]byte(`<a b="`), text), `">.`...)
		document = append(xmltext.AppendText(document, text), "</a>"...)
		clean := xmltext.Clean(text)
		got, err := outline(string(document))
		require.NoError(t, err)
		require.Equal(t, "{}a @{}b="+strconv.Quote(clean)+" "+strconv.Quote("."+clean)+" end", got)

		var standard struct {
			Text string `xml:",chardata"`
		}
		require.NoError(t, xml.Unmarshal(document, &standard))
		require.Equal(t, "."+clean, standard.Text)
	})
}

func TestSplitIRI(t *testing.T) {
	for iri, want := range map[string]string{
		"http://e/ns#name": "name", "http://e/1a.b-c": "a.b-c", "urn:x:größe": "größe", "http://e/%C3%A9a": "a", "http://e/😀a": "a",
		"http://e/": "", "http://e/12": "", "http://e/%C3%A9": "", "http://e/a😀": "", "name": "ame", "http://www.w3.org/2000/xmlns/a": "",
	} {
		namespace, local, ok := xmltext.SplitIRI(iri)
		assert.Equal(t, want, local)
		assert.Equal(t, iri, namespace+local)
		assert.Equal(t, want != "", ok)
	}
}

// FuzzFragment checks that the canonical form of a fragment is its own canonical form.
func FuzzFragment(f *testing.F) {
	f.Add(`a&#xD;&lt;<p:b xmlns:p="u" xmlns="v" p:c='"' d="&#9;"><e xmlns=""/><!-- c --><?p i?><![CDATA[]]>]]&gt;</p:b>`)
	f.Fuzz(func(t *testing.T, fragment string) {
		canonical, err := xmltext.NewFragmentDecoder(fragment, 8).Content()
		if err != nil {
			var fault *charset.Error
			require.ErrorAs(t, err, &fault)
			return
		}
		again, err := xmltext.NewFragmentDecoder(canonical, 8).Content()
		require.NoError(t, err)
		require.Equal(t, canonical, again)
	})
}
