package markup_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/format/markup"
)

// check compares each text's XHTML with what is wanted, which is "" if it should stay plain.
func check(t *testing.T, syntax markup.Syntax, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		got, ok := syntax.XHTML(text)
		if assert.Equal(t, want != "", ok, "%q gave %s", text, got) && ok {
			assert.Equal(t, want, got)
		}
	}
}

func TestWiki(t *testing.T) {
	check(t, markup.Wiki, map[string]string{
		"h2. Steps\n# Open *the _main_ valve*\nslowly\n#* a < b\n# Wait\n\nDone\nnow": "<h2>Steps</h2><ol><li>Open <strong>the <em>main</em> valve</strong><br/>slowly" +
			"<ul><li>a &lt; b</li></ul></li><li>Wait</li></ol><p>Done<br/>now</p>",
		"||Zone||Flow||\n|[Lawn|https://a.example/?a&b]| |": `<table><tr><th>Zone</th><th>Flow</th></tr><tr><td><a href="https://a.example/?a&amp;b">Lawn</a></td><td></td></tr></table>`,
		"Run{code:go}\n  *p* = <x>\n{code}{{a_b}}":          `<p>Run</p><pre><code class="language-go">  *p* = &lt;x&gt;</code></pre><p><code>a_b</code></p>`,
		"*See* https://a.example/_x_. !a.png|width=2! [~ada] [x|javascript:y] <script>": `<p><strong>See</strong> <a href="https://a.example/_x_">https://a.example/_x_</a>. ` +
			`!a.png|width=2! [~ada] [x|javascript:y] &lt;script&gt;</p>`,

		"Plain, at https://a.example\nand below":                      "",
		"2*3*4, a * b * c, count(*) or sum(*), __init__, *.c and *.h": "",
		"*Trace*\n    at main":                                        "",
		"## Markdown\n* a":                                            "",
		"* a **bold** word":                                           "",
		"*a*\n{code:title=x}* b{code}":                                "",
		"|a|b\nc|":                                                    "",
		"*a* \x1b":                                                    "",
	})
}

func TestMarkdown(t *testing.T) {
	check(t, markup.Markdown, map[string]string{
		"## Steps\n1. Open **it**\n2. [x] See [this](https://a.example)\n\na\nb": `<h2>Steps</h2><ol><li>Open <strong>it</strong></li>` +
			`<li>[x] See <a href="https://a.example">this</a></li></ol><p>a<br/>b</p>`,
		"```go\n<a>\n<b>\n```": "<pre><code class=\"language-go\">&lt;a&gt;\n&lt;b&gt;\n</code></pre>",

		"Plain, at https://a.example\nand snake_case_name": "",
		"**a** List<String>":                     "",
		"**a** ![shot](https://a.example/a.png)": "",
		"**a** [b](../b.md)":                     "",
		"**a** [b](javascript:c)":                "",
		"a | b\n-|-\nc | d | surplus":            "",
		"**a**\n\n[unused]: https://a.example":   "",
	})
}
