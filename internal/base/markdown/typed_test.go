package markdown_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/base/markdown"
)

func TestTyped(t *testing.T) {
	const plain = ""
	for source, want := range map[string]string{
		"One\ntwo https://example.org/a_b_c": plain,
		"List<String> & <b>x</b>":            plain,
		`\\server\share, snake_case_name`:    plain,
		"calls[i](x) and #12":                plain,
		"[1]: https://example.org":           plain,
		"a|b\n-|-\n1|2|lost":                 plain,
		strings.Repeat(">", 40) + " deep":    plain,
		strings.Repeat("**a** ", 20000):      plain,

		"**a**\n<b>`<i>`</b> v<std::string>":  "<p><strong>a</strong><br/>&lt;b&gt;<code>&lt;i&gt;</code>&lt;/b&gt; v&lt;std::string&gt;</p>",
		`\*a\*`:                               "<p>*a*</p>",
		"# A\n- b\n- ~~c~~":                   "<h3>A</h3><ul><li>b</li><li><del>c</del></li></ul>",
		"```\n<a>\n<b>\n```":                  "<pre><code>&lt;a&gt;\n&lt;b&gt;\n</code></pre>",
		"*a* [*b*](javascript:c) ![d](e)":     "<p><em>a</em> [<em>b</em>](javascript:c) ![d](e)</p>",
		`!["a"](/file) [](/file) [b](/other)`: `<p><img src="/file" alt="&quot;a&quot;" /> <a href="/file">/file</a> [b](/other)</p>`,
		"*a*\x01&#2;":                         "<p><em>a</em>\ufffd\ufffd</p>",
		"| a |\n|---|\n| 1 |":                 "<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>1</td></tr></tbody></table>",
	} {
		got, ok := markdown.Typed(source, func(path string) bool { return path == "/file" })
		if !ok {
			got = plain
		}
		assert.Equal(t, want, got, source[:min(len(source), 50)])
	}
}
