package markup_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/format/reqif/markup"
)

func TestStrictFitsMarkupToTheSchema(t *testing.T) {
	t.Parallel()
	for given, want := range map[string]string{
		`a <u class="x" onclick="x">b</u><script>c</script>`: `<div>a <span style="text-decoration:underline">b</span></div>`,
		`<img src="a b.png" alt="Plan" width="20px"/>`:       `<div><object width="20" data="a%20b.png">Plan</object></div>`,
		`<a href="javascript:x">a</a>`:                       `<div><a>a</a></div>`,
		`<p>a<ul>b<li>c</li></ul></p>`:                       `<div>a<ul><li>b</li><li>c</li></ul></div>`,
		`<table><td>a</td><caption>b</caption></table>`:      `<div><table><caption>b</caption><tr><td>a</td></tr></table></div>`,
	} {
		assert.Equal(t, want, string(markup.Strict(markup.Parse(given)).Append(nil, "")))
	}
}

func TestCanonicalIgnoresOnlyWhatToolsRewrite(t *testing.T) {
	t.Parallel()
	isSame := func(pair [2]string) bool {
		return markup.Parse(pair[0]).Canonical() == markup.Parse(pair[1]).Canonical()
	}
	for _, pair := range [][2]string{
		{`<div class="x"><div><p>a</p></div></div>`, "a"},
		{"<p>\n a  b\n</p>\n<p>c</p>", "<p>a b</p><p>c</p>"},
		{`<table><tbody><tr><td colspan="1">a</td></tr></tbody></table>`, "<table><tr><td>a</td></tr></table>"},
	} {
		assert.True(t, isSame(pair), pair)
	}
	for _, pair := range [][2]string{{"a <b>b</b>", "a b"}, {"a <b>b</b>", "a<b>b</b>"}, {`<p style="color:red">a</p>`, "<p>a</p>"}, {"<pre>a  b</pre>", "<pre>a b</pre>"}} {
		assert.False(t, isSame(pair), pair)
	}
}

// randomMarkup returns elements in any nesting, around words that are all "word".
func randomMarkup(random *rand.Rand, depth int) string {
	names := strings.Fields(`a b br del object span sub blockquote div dl dt dd h1 hr ul li p pre table caption colgroup col thead tbody tfoot tr td param img u font center`)
	attributes := []string{"", "", `style="color:red"`, `class="x"`, `width="10"`, `href="a b"`, `colspan="2"`, `src="a.png"`, `name="n"`}
	if depth == 0 || random.IntN(4) == 0 {
		return "word "
	}
	name, inner := names[random.IntN(len(names))], ""
	for range random.IntN(4) {
		inner += randomMarkup(random, depth-1)
	}
	return "<" + name + " " + attributes[random.IntN(len(attributes))] + ">" + inner + "</" + name + ">"
}

func TestAnyMarkupKeepsItsWordsAndComesBackTheSame(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		given := randomMarkup(random, 4)
		exported := string(markup.Strict(markup.Parse(given)).Append(nil, ""))
		require.Equal(t, strings.Count(given, "word"), strings.Count(exported, "word"), given)
		require.Equal(t, markup.Parse(given).Canonical(), markup.Parse(exported).Canonical(), "%s\n%s", given, exported)
	}
}
