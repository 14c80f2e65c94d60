package document

import (
	"encoding/json"
	"html/template"
	"net/http"
	"slices"
	"strconv"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/htmldoc"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

var itemTemplate = page.Parse[*itemView](files, "item.html")

type itemView struct {
	htmldoc.Item
	Ref      page.Ref
	Body     page.Text
	Groups   []linkGroup
	Redline  *htmldoc.Redline
	Edit     string // an editable as JSON, if the caller may change the resource
	Path     string // to its place in the whole document
	IsFound  bool   // by a search
	IsTarget bool   // of the page's address
}

type linkGroup struct {
	Label string
	Refs  []page.Ref
}

// An editable is the title and the text of a resource as the script edits them.
type editable struct {
	Title    string `json:"title"` // "" if it only repeats the text
	TitleWas string `json:"titleWas"`
	Text     string `json:"text"`
	TextWas  string `json:"textWas"`
	Markup   bool   `json:"markup"`
	IsHTML   bool   `json:"isHTML"`
	IsLarge  bool   `json:"isLarge"` // the text is left out, and is edited in a form
}

func editableOf(res *resource.Resource, ownTitle string) *editable {
	term := res.Value(vocab.DCDescription)
	title, text := form.Text{Text: ownTitle}, form.TextOf(term)
	return &editable{
		Title: title.Text, TitleWas: title.Digest(), Text: text.Text, TextWas: text.Digest(), Markup: text.Markup, IsHTML: term.Datatype() == vocab.RDFHTML,
	}
}

// HeadingLevel is that of a heading in the page, below the document's title.
func (it *itemView) HeadingLevel() int { return it.Level + 2 }

// render returns the markup of some rows.
func (v *view) render(rows []htmldoc.Row, target string) (markup []template.HTML, err error) {
	var items []htmldoc.Item
	redlines := make([]*htmldoc.Redline, len(rows))
	if v.comparison != nil {
		items, redlines, err = v.comparison.Items(rows, v.selection)
	} else {
		items, err = htmldoc.Items(v.n.Reader, rows, v.selection)
	}
	if err != nil {
		return nil, err
	}
	for i, item := range items {
		it, err := v.viewOf(item)
		if err != nil {
			return nil, err
		}
		it.Redline, it.IsTarget = redlines[i], item.Key == target
		it.Path, it.IsFound = v.pathTo(item.Row, findParameter), v.found[item.Key]
		rendered, err := itemTemplate.Render(v.x, it)
		if err != nil {
			return nil, err
		}
		markup = append(markup, rendered)
	}
	return markup, nil
}

func (v *view) viewOf(item htmldoc.Item) (*itemView, error) {
	it, res := &itemView{Item: item}, item.Resource
	if res == nil {
		it.Ref = v.n.Ref(nil, graphs.Link{Target: item.Target.Term()})
		return it, nil
	}
	it.Ref, it.Name = page.RefOf(res), literal.Truncate(it.Name, page.DefaultTextLimit)
	it.Body = page.Text{Term: item.Text, Limit: page.DefaultTextLimit, Whole: page.Href(v.x, string(res.IRI))}
	for _, links := range item.Links {
		group := linkGroup{Label: links.Label}
		for _, link := range links.Targets {
			group.Refs = append(group.Refs, v.n.Ref(res.Graph, link))
		}
		it.Groups = append(it.Groups, group)
	}
	if item.Change == htmldoc.Removed {
		it.Ref.IRI, it.Ref.Preview = rdf.IRI(page.LinkIn(v.x, string(res.IRI), v.base.IRI)), false
	}
	if isEditable := v.mayEdit && v.n.MayChange(res) == nil; !isEditable {
		return it, nil
	}
	e := editableOf(res, item.Name)
	if len(e.Text)+len(e.Title) > page.DefaultTextLimit || res.Shape.Property(vocab.DCDescription) == nil {
		e = &editable{IsLarge: true}
	}
	encoded, err := json.Marshal(e)
	it.Edit = string(encoded)
	return it, err
}

// maxItems is how many one request may ask for.
const maxItems = 200

// getItems answers with the markup of each row that a parameter "key" names, and that the document still has.
func getItems(x *exchange.Exchange) error {
	wanted := map[string]bool{}
	for _, value := range x.Values("key") {
		wanted[value] = true
	}
	if len(wanted) > maxItems {
		return fault.TooManyItems.With(strconv.Itoa(maxItems))
	}
	items := map[string]string{}
	err := read(x, func(v *view) error {
		if err := v.readRows(); err != nil {
			return err
		}
		rows := slices.DeleteFunc(v.rows, func(row htmldoc.Row) bool { return !wanted[row.Key] })
		markup, err := v.render(rows, "")
		for i, one := range markup {
			items[rows[i].Key] = string(one)
		}
		return err
	})
	if err != nil {
		return err
	}
	for key, markup := range items {
		if items[key], err = page.Fragment(x, markup); err != nil {
			return err
		}
	}
	return sendJSON(x, http.StatusOK, answer{Items: items})
}

// An order has all of a document's rows, without their texts.
type order struct {
	State        string     `json:"state"`
	Requirements int        `json:"requirements"`
	Rows         []orderRow `json:"rows"` // nil if the parameter "since" has the State
}

type orderRow struct {
	Key     string         `json:"key"`
	Kind    documents.Kind `json:"kind"`
	Depth   int            `json:"depth"`
	Level   int            `json:"level"`
	Indent  int            `json:"indent"`
	Number  string         `json:"number"`
	Version uint64         `json:"version"`
	Title   string         `json:"title,omitempty"` // of a heading
	Differs bool           `json:"differs,omitempty"`
}

func headingTitle(row htmldoc.Row) string {
	return literal.Truncate(literal.PlainText(row.Title), resource.MaxNameLength)
}

func getOrder(x *exchange.Exchange) error {
	var o order
	err := read(x, func(v *view) error {
		state, _ := v.n.ListState(x.Path)
		o.State = strconv.FormatUint(state, 36)
		if o.State == x.Parameter("since") {
			return nil
		}
		err := v.readRows()
		o.Requirements, o.Rows = v.requirements, make([]orderRow, len(v.rows))
		for i, row := range v.rows {
			o.Rows[i] = orderRow{Key: row.Key, Kind: row.Kind, Depth: row.Depth, Level: row.Level, Indent: row.Indent, Number: row.Number, Version: row.Version, Differs: row.Differs()}
			if row.IsHeading() {
				o.Rows[i].Title = headingTitle(row)
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendJSON(x, http.StatusOK, o)
}
