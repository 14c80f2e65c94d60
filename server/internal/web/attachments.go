package web

import (
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	// attachmentParts holds the template "attachments".
	attachmentParts = "templates/attachments.html"
	// shownAttachments is how many of the latest a resource's page shows, except at their own address.
	shownAttachments = 24
	// maxThumbnail is the size of the largest picture that is loaded just to be shown small.
	maxThumbnail = 8 << 20
)

func attachmentRoutes() []exchange.Route {
	return []exchange.Route{
		{Method: http.MethodGet, Path: exchange.AttachmentsPath, Handle: getResource},
		{Method: http.MethodPost, Path: exchange.AttachmentPath + "/rename", Handle: preservingInput(postAttachmentName)},
		{Method: http.MethodPost, Path: exchange.AttachmentPath + "/delete", Handle: postAttachmentDeletion},
	}
}

// An attachmentList is the latest of a resource's attachments, or all.
type attachmentList struct {
	IRI       rdf.IRI
	Total     int
	Files     []attachmentView
	MayChange bool
	Limit     int64
	LimitText string
}

type attachmentView struct {
	IRI                    rdf.IRI
	Key, Name, Description string
	// Open and Thumbnail are whole links, and "" if the content is missing or is no picture.
	Open, Thumbnail string
	Extension, Size string
	By              page.Ref
	Time            time.Time
}

// attachmentsOf returns nil if there is nothing to show or do.
func attachmentsOf(x *exchange.Exchange, n *page.Namer, res *resource.Resource) (*attachmentList, error) {
	all, err := attachments.List(n.Reader, res)
	mayChange := n.MayChange(res) == nil
	if err != nil || all == nil && !mayChange {
		return nil, err
	}
	list := &attachmentList{
		IRI: attachments.ContainerIRI(res.IRI), Total: len(all), MayChange: mayChange, Limit: x.MaxAttachment, LimitText: attachments.SizeText(x.MaxAttachment),
	}
	if x.Route != exchange.AttachmentsPath {
		all = all[max(0, len(all)-shownAttachments):]
	}
	for _, a := range all {
		v := attachmentView{
			IRI: a.ContentIRI(), Key: a.Key(), Name: a.Name(), Description: literal.Truncate(literal.PlainText(a.Value(vocab.DCDescription)), 200),
			Extension: literal.Truncate(strings.TrimPrefix(path.Ext(a.FileName()), "."), 4), Size: attachments.SizeText(a.Size()),
			By: authorOf(n, a.Graph, a.Creator()), Time: a.Created(),
		}
		if a.CheckContent(n.Reader) == nil {
			// The parameter changes nothing for another file, and keeps page.LocateAttachments from taking the link for a text's.
			v.Open = page.Href(x, string(v.IRI)) + "?" + exchange.InlineParameter
			if attachments.IsPicture(a.MediaType()) && a.Size() <= maxThumbnail {
				v.Thumbnail = x.InConfiguration(page.Href(x, string(v.IRI)))
			}
		}
		list.Files = append(list.Files, v)
	}
	return list, nil
}

func postAttachmentName(x *exchange.Exchange) error {
	key := x.Named.ByName("attachment")
	err := x.Write(func(w *resource.Writer) error {
		of, err := x.PathResource(w.Reader)
		if err == nil {
			_, err = attachments.Rename(w, of, key, x.Precondition(), x.Parameter("name"))
		}
		return err
	})
	if err != nil {
		return err
	}
	return page.Redirect(x, string(x.ResourceIRI())+"#attachments")
}

func postAttachmentDeletion(x *exchange.Exchange) error {
	if err := x.RemoveAttachment(x.PathResource, x.Named.ByName("attachment")); err != nil {
		return err
	}
	return page.Redirect(x, string(x.ResourceIRI())+"#attachments")
}

// showAttachment makes an event that of a change to an attachment, with a link to its content at that time.
func (e *event) showAttachment(revision history.Revision) {
	a := revision.Attachment.Attachment
	e.Verb = revision.Attachment.Verb
	e.Attachment = &page.Ref{Title: a.Name(), IRI: rdf.IRI(exchange.WithParameter(string(a.ContentIRI()), exchange.AsOfParameter, strconv.FormatUint(a.Version, 10)))}
	labels := map[rdf.IRI]string{vocab.DCTitle: "Name", vocab.DCDescription: "Description"}
	for _, changed := range revision.Edits {
		if labels[changed.Property] == "" || e.Verb == "attached" || e.Verb == "removed" {
			continue
		}
		var texts [2]string
		for i, links := range [...][]graphs.Link{changed.Removed, changed.Added} {
			if len(links) > 0 {
				texts[i] = literal.PlainText(links[0].Target)
			}
		}
		e.add(edit{Label: labels[changed.Property], Spans: diffWords(texts[0], texts[1])})
	}
}
