package change

import (
	"net/url"
	"slices"
	"strconv"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const (
	writeParameter = "_write"
	// InPlaceParameter says that a resource's own form was sent from a popover, which then offers to undo it.
	InPlaceParameter = "_inPlace"
)

// An outcome says what a write did.
type outcome struct {
	Text       string
	Write      string // that can be undone, if any
	Path, Back string
	Refusal    *refusal
}

var outcomeTemplate = page.Parse[*outcome](files, "outcome.html", "refusal.html")

func outcomePath(in catalog.Collection, write, back string) string {
	return string(in.IRI()) + undoPath + "?" + url.Values{writeParameter: {write}, backParameter: {back}}.Encode()
}

// SavedPath returns the page that offers to undo what a resource's own form has written.
func SavedPath(res *resource.Resource, write string) string {
	return exchange.WithParameter(outcomePath(res.Collection(), write, string(res.IRI)), InPlaceParameter, "true")
}

var verbs = map[bulk.Kind]string{bulk.Changed: "Changed ", bulk.Moved: "Moved ", bulk.Deleted: "Deleted "}

func getOutcome(x *exchange.Exchange) error {
	var in catalog.Collection
	var writes []bulk.Entry
	err := x.Read(func(r *resource.Reader) (err error) {
		in, err = x.CollectionIn(r)
		if err != nil {
			return err
		}
		writes, err = bulk.Recent(r)
		return err
	})
	if err != nil {
		return err
	}
	id := x.Parameter(writeParameter)
	o := &outcome{Path: x.Path, Back: backOf(x, string(in.IRI()))}
	switch at := slices.IndexFunc(writes, func(e bulk.Entry) bool { return e.ID == id }); {
	case id == "":
		o.Text = "Nothing needed changing."
	case at < 0:
		return fault.NoSuchBulkWrite.With(strconv.Quote(id), strconv.Itoa(bulk.Kept))
	case writes[at].Undone:
		o.Text = "Undone."
	case x.Parameter(InPlaceParameter) != "":
		o.Text, o.Write = "Saved.", id
	default:
		o.Text, o.Write = verbs[writes[at].Kind]+counted(writes[at].Count, in)+".", id
	}
	return outcomeTemplate.Send(x, page.Options{Title: o.Text, Project: in.Project, Tab: string(in.IRI())}, o)
}

func postUndo(x *exchange.Exchange) error {
	if err := x.RequireForm(); err != nil {
		return err
	}
	in, err := x.Collection()
	if err != nil {
		return err
	}
	if err := page.MayWrite(x, in.Project); err != nil {
		return err
	}
	id, back := x.Parameter(writeParameter), backOf(x, string(in.IRI()))
	result, err := bulk.Undo(x.Write, bulk.UndoRequest{ID: id, Except: irisIn(x, exceptParameter)})
	switch {
	case err == nil:
		return page.Redirect(x, outcomePath(in, id, back))
	case !isExplained(err):
		return err
	}
	options := page.Options{Title: "Not undone", Project: in.Project, Tab: string(in.IRI()), Status: exchange.StatusOf(fault.Of(err).Kind())}
	return outcomeTemplate.Send(x, options, &outcome{Back: back, Refusal: refusalOf(x, in, result, err)})
}
