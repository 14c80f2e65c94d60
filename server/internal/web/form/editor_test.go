package form_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const (
	area      = ".rte-area"
	xhtml     = `xmlns="http://www.w3.org/1999/xhtml"`
	prefixed  = `xmlns:h="http://www.w3.org/1999/xhtml"`
	smallGIF  = "GIF89a\x01\x00\x01\x00\x80\x00\x00\x00\x00\x00\xff\xff\xff,\x00\x00\x00\x00\x01\x00\x01\x00\x00\x02\x02D\x01\x00;"
	newChange = "/projects/main/changes/new"
)

func description(t *testing.T, s *servertest.Server, url string) (value rdf.Term) {
	t.Helper()
	s.Write(func(w *resource.Writer) error {
		res, err := w.Get(rdf.IRI(strings.TrimPrefix(url, s.URL)))
		if err == nil {
			value = res.Value(vocab.DCDescription)
		}
		return err
	})
	return value
}

// An editing is the editor of a form, with what it would send.
type editing struct{ *browsertest.Tab }

func (e editing) load(markup string) {
	e.Eval(`document.querySelector("[name='_xhtml.description']").checked = ` + strconv.FormatBool(markup != ""))
	e.Fill("#field-description", markup)
	e.Eval(`document.querySelector("#field-description").focus()`)
}

func (e editing) value() string { return e.Text("#field-description") }

func (e editing) run(command string) { e.Frame("/new").Click("[data-command=" + command + "]") }

func TestAnEditKeepsTheMarkupThatItDidNotTouch(t *testing.T) {
	s := servertest.Start(t)
	markup := `<h:div ` + prefixed + ` xml:lang='de' class="c">
  <!-- checked --><h:style>p { color: red }</h:style>
  <h:p style="margin-left: 2em" id="first">Der Druck&#160;ist <h:span style="color:#f00">hoch</h:span> &amp; <![CDATA[<fest>]]><h:a name="x"/></h:p>
  <h:p><t:term xmlns:t="urn:tool" t:id="7">Ventil</t:term> schließt.<h:br/></h:p>
  <h:object data="files/a.ole" type="application/rtf"><h:object data="files/a.png" type="image/png">Bild</h:object></h:object>
  <h:table border="1"><h:colgroup><h:col width="9"/></h:colgroup><h:tr><h:td bgcolor="red">eins</h:td><h:td/></h:tr></h:table>
</h:div>`
	change := s.Create("changes", `<> dcterms:title "Leak" ; dcterms:description `+servertest.Quoted(markup)+`^^rdf:XMLLiteral .`)
	markup = description(t, s, change).Value()
	tag := s.Get(change).State()

	tab := browsertest.Open(t, change+"/edit")
	tab.Select(area, "schlie|ßt")
	tab.Press("x", kb.Backspace)
	tab.Follow("#submit")
	assert.Equal(t, tag, s.Get(change).State(), "an edit that was taken back writes nothing")

	tab.Follow("#edit")
	tab.Select(area, "schließt")
	tab.Press("öffnet")
	tab.Select(area, "eins")
	tab.Shortcut(browsertest.Ctrl, "b")
	tab.Follow("#submit")
	assert.Equal(t, strings.NewReplacer("schließt", "öffnet", "eins", "<h:b>eins</h:b>").Replace(markup), description(t, s, change).Value())
}

func TestAnEditKeepsTheLanguage(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" ; dcterms:description "Es tropft.\n\n  a < b"@de .`)
	tab := browsertest.Open(t, change+"/edit")
	tab.Select(area, "tropft|")
	tab.Press(" stark")
	tab.Follow("#submit")
	assert.Equal(t, rdf.LangString("Es tropft stark.\n\n  a < b", "de"), description(t, s, change))

	tab.Follow("#edit")
	tab.Select(area, "stark")
	tab.Shortcut(browsertest.Ctrl, "i")
	tab.Follow("#submit")
	assert.Equal(t, `<div `+xhtml+` xml:lang="de"><p>Es tropft <i>stark</i>.</p><p>  a &lt; b</p></div>`, description(t, s, change).Value())
}

func TestFormattingNeedsNoTypedMarkup(t *testing.T) {
	e := editing{browsertest.Open(t, servertest.Start(t).URL+newChange)}

	e.load("")
	e.Press("Steps", kb.Enter, "- one", kb.Enter, "two", kb.Tab, kb.Enter, kb.Enter, "three", kb.Enter, kb.Enter, "See here")
	e.Select(area, "here")
	e.Shortcut(browsertest.Ctrl, "k")
	e.Press("example.org/a?b&c", kb.Enter)
	list := `<p>Steps</p><ul><li>one<ul><li>two</li></ul></li><li>three</li></ul>`
	assert.Equal(t, list+`<p>See <a href="https://example.org/a?b&amp;c">here</a></p>`, e.value())
	e.Shortcut(browsertest.Ctrl, "z")
	assert.Equal(t, list+`<p>See here</p>`, e.value())
	e.Shortcut(browsertest.Ctrl, "y")
	assert.Contains(t, e.value(), "<a href=")

	e.load("")
	e.run("table")
	e.Press("a", kb.Tab, "b", kb.Tab, "c")
	e.run("removeColumn")
	e.Press(kb.Tab, "d", kb.Tab, kb.Tab, kb.Tab, kb.Tab, "e")
	e.Select(area, "d")
	e.run("addColumn")
	e.Press("f", kb.Tab, kb.Tab)
	e.run("removeRow")
	assert.Equal(t, `<table><tbody><tr><th>a</th><th></th><th>b</th></tr><tr><td>d</td><td>f</td><td></td></tr><tr><td>e</td><td></td><td></td></tr></tbody></table>`, e.value())

	e.load(`<table><tr><td rowspan="2" class="k">a</td><td>b</td><td>c</td></tr><tr><td colspan="2">d</td></tr></table>`)
	e.Select(area, "b")
	e.run("addColumn")
	e.run("removeRow")
	assert.Equal(t, `<table><tr><td class="k">a</td><td colspan="3">d</td></tr></table>`, e.value())

	e.load(`<h:p ` + prefixed + ` id="p" class="k">one two</h:p><h:p ` + prefixed + `>three</h:p>`)
	e.Select(area, "one| ")
	e.Press(kb.Enter, kb.Delete)
	e.Select(area, "thr|ee")
	e.run("numbers")
	assert.Equal(t, `<h:p `+prefixed+` id="p" class="k">one</h:p><h:p `+prefixed+` class="k">two</h:p><ol `+xhtml+`><li>three</li></ol>`, e.value())

	e.AllowConsoleError("Applying inline style") // by which the browser would keep the look of what it joins
	e.load(`<h2>one</h2><p>two <b>three</b></p>`)
	e.Select(area, "|two")
	e.Press(kb.Backspace)
	assert.Equal(t, `<h2>onetwo <b>three</b></h2>`, e.value())
}

func TestWhatIsPastedIsCleanedUp(t *testing.T) {
	e := editing{browsertest.Open(t, servertest.Start(t).URL+newChange)}
	item := func(level, marker, text string) string {
		return "<p class=MsoListParagraph style='text-indent:-18pt;mso-list:l0 level" + level + " lfo1'><![if !supportLists]><span\nstyle='mso-list:Ignore'>" +
			marker + "<span>&nbsp;</span></span><![endif]>" + text + "<o:p></o:p></p>\n"
	}
	for name, c := range map[string]struct{ html, want string }{
		"Word": {
			"<html><head><style>p.MsoNormal {margin:0}</style></head><body>\n<p class=MsoNormal><b style='mso-bidi-font-weight:normal'><span lang=EN>Keep\nit</span></b> dry<o:p></o:p></p>\n" +
				"<p class=MsoNormal><o:p>&nbsp;</o:p></p>" + item("1", "1.", "one") + item("2", "o", "two") + item("1", "2.", "three") +
				"<table class=MsoTableGrid border=1><tr><td width=30 colspan=2 style='padding:0'>\n<p class=MsoNormal>cell</p>\n</td></tr></table></body></html>",
			`<p>[</p><p><b>Keep it</b> dry</p><ol><li>one<ul><li>two</li></ul></li><li>three</li></ol><table><tbody><tr><td colspan="2">cell</td></tr></tbody></table><p>]</p>`,
		},
		"a word processor on the web": {
			`<b style="font-weight:normal" id="docs"><p><span style="font-weight:700;font-style:italic">a</span><span style="color:red"> b</span></p></b>`,
			`<p>[<i><b>a</b></i> b]</p>`,
		},
		"a web page": {
			`<font face="x"><a href="https://example.org/" onclick="x()">a</a></font> <a href="javascript:x()">b</a><script>x()</script><img alt="c" src="https://example.org/c.png">`,
			`<p>[<a href="https://example.org/">a</a> b<a href="https://example.org/c.png">[Picture: c]</a>]</p>`,
		},
	} {
		e.load("<p>[]</p>")
		e.Select(area, "[|]")
		e.Paste(browsertest.Clipboard{Texts: map[string]string{"text/html": c.html, "text/plain": "text"}})
		assert.Equal(t, c.want, e.value(), name)
	}
}

func TestAPastedPictureBecomesAnAttachmentOfANewResource(t *testing.T) {
	s := servertest.Start(t)
	tab := browsertest.Open(t, s.URL+newChange)
	tab.Type("#field-description", "Look: ")
	tab.Paste(browsertest.Clipboard{FileName: "the drip.gif", FileType: "image/gif", File: []byte(smallGIF)})
	tab.Wait(`document.querySelector(".rte-area img")?.naturalWidth`)
	require.Equal(t, http.StatusBadRequest, tab.Follow("#submit"), "it has no title")
	tab.Wait(`document.querySelector(".rte-area img").naturalWidth`)
	tab.Fill("#field-title", "Leak")
	require.Equal(t, http.StatusOK, tab.Follow("#submit"))

	change := tab.Eval("location.href")
	text := description(t, s, change).Value()
	path := regexp.MustCompile(`/resources/1/attachments/\w+`).FindString(text)
	assert.Equal(t, `<div `+xhtml+`><p>Look: <img src="`+path+`" alt="the drip.gif"/></p></div>`, text)
	s.Write(func(w *resource.Writer) error {
		a, err := attachments.At(w.Reader, rdf.IRI(path))
		require.NoError(t, err)
		assert.Equal(t, "the drip.gif", a.Name())
		assert.Equal(t, fmt.Sprintf("%x", sha256.Sum256([]byte(smallGIF))), a.Hash())
		return nil
	})
}

func TestADamagedPastedFileIsRefused(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t).WithHeaders("Accept", "text/html")
	refused := s.Form(newChange, "title", "Leak", "_xhtml.description", "0", "description", `<img src="data:image/gif;name=a.gif;base64,R0l=GO"/>`)
	assert.Contains(t, refused.Want(http.StatusBadRequest).Body, "“a.gif” in the text is damaged")
	assert.Contains(t, refused.FormFields("form.editor").Get("description"), "R0l=GO")
	s.Get("/resources/1").Want(http.StatusNotFound)
}

func TestAttributesWithoutAValueAreFoldedAway(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Write(func(w *resource.Writer) error {
		project, err := w.Project("main")
		require.NoError(t, err)
		_, err = w.AddAttributes(project,
			shapes.Attribute{Class: vocab.RMRequirementClass, Definition: vocab.Custom + "risk", ValueType: vocab.XSDString},
			shapes.Attribute{Class: vocab.RMRequirementClass, Definition: vocab.Custom + "rationale", ValueType: vocab.RDFXMLLiteral})
		return err
	})
	requirement := s.Create("requirements", `<> dcterms:title "Dry" ; <`+string(vocab.Custom)+`risk> "high" .`)
	shown, folded, ok := strings.Cut(s.Get(requirement+"/edit", "Accept", "text/html").Body, "<summary>Empty attributes")
	require.True(t, ok)
	assert.Contains(t, shown, `name="risk"`)
	assert.Contains(t, folded, `name="rationale"`)
}
