package jsonapi

import (
	"maps"
	"net/http"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// attachmentsName stands in the place of a relation, as historyName does.
const attachmentsName = "attachments"

type attachment struct {
	Key         string     `json:"key"`
	Name        string     `json:"name"`
	Description string     `json:"description,omitempty"`
	MediaType   string     `json:"mediaType"`
	Size        int64      `json:"size"`
	SHA256      string     `json:"sha256"`
	URI         string     `json:"uri"`
	Created     int64      `json:"created"`
	By          *reference `json:"by,omitempty"`
}

func (v *view) attachmentOf(a attachments.Attachment) attachment {
	return attachment{
		Key: a.Key(), Name: a.Name(), Description: literal.PlainText(a.Value(vocab.DCDescription)), MediaType: a.MediaType(), Size: a.Size(), SHA256: a.Hash(),
		URI: string(v.site.Absolute(a.ContentIRI())), Created: a.Created().UnixMilli(), By: v.referenceTo(a.Creator().IRI()),
	}
}

func (c *call) ownerResource(r *resource.Reader) (*resource.Resource, error) {
	_, res, err := c.owner(r)
	return res, err
}

// showAttachments returns the attachments that find gives of the element that the path names.
func (c *call) showAttachments(find func(*resource.Reader, *resource.Resource) ([]attachments.Attachment, error)) ([]attachment, error) {
	shown := []attachment{}
	err := c.Read(func(r *resource.Reader) error {
		of, err := c.ownerResource(r)
		if err != nil {
			return err
		}
		list, err := find(r, of)
		if err != nil {
			return err
		}
		v := c.view(r)
		for _, a := range list {
			shown = append(shown, v.attachmentOf(a))
		}
		return v.err
	})
	return shown, err
}

func (c *call) listAttachments() error {
	shown, err := c.showAttachments(attachments.List)
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, shown)
}

func (c *call) getAttachment() error {
	shown, err := c.showAttachments(func(r *resource.Reader, of *resource.Resource) ([]attachments.Attachment, error) {
		a, err := attachments.Get(r, of, c.Named.ByName("related"))
		return []attachments.Attachment{a}, err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(c.Exchange, http.StatusOK, shown[0])
}

// attach answers a file with its attachment, and a form with those of all its files.
func (c *call) attach() error {
	isForm := c.ContentType() == exchange.MultipartType
	attached, err := c.Attach(exchange.Upload{To: c.ownerResource, IsForm: isForm})
	if err != nil {
		return err
	}
	shown, err := c.showAttachments(func(*resource.Reader, *resource.Resource) ([]attachments.Attachment, error) { return attached, nil })
	if err != nil {
		return err
	}
	c.Set("Location", shown[0].URI)
	if isForm {
		return exchange.SendPlainJSON(c.Exchange, http.StatusCreated, shown)
	}
	return exchange.SendPlainJSON(c.Exchange, http.StatusCreated, shown[0])
}

func (c *call) removeAttachment() error {
	err := c.RemoveAttachment(c.ownerResource, c.Named.ByName("related"))
	if err == nil {
		c.SendStatus(http.StatusOK)
	}
	return err
}

const attachmentSchema = "Attachments.Attachment"

func (d *description) addAttachmentComponents() {
	text, number := typed("string"), &jsonSchema{Type: "integer", Format: "int64"}
	d.Components.Schemas[attachmentSchema] = &jsonSchema{
		Type: "object", Description: "An attached file. A GET of its uri gives the content, and a PUT there replaces it.", Others: new(others),
		Required: []string{"key", nameName, "mediaType", "size", "sha256", uriName, "created"},
		Properties: map[string]*jsonSchema{
			"key": text, nameName: text, "description": text, "mediaType": text, "size": number, "sha256": text, uriName: text, "created": number, "by": ref("Reference"),
		},
	}
	maps.Copy(d.Components.Parameters, map[string]parameter{
		"key":  {Name: "key", In: "path", Required: true, Schema: text},
		"Slug": {Name: "Slug", In: "header", Schema: text, Description: "The name of the file, in percent-encoded UTF-8."},
	})
}

func (d *description) addAttachmentPaths(k *kind) {
	if k.hasRelation(attachmentsName) {
		return
	}
	const all, one = "/{id}/" + attachmentsName, "/{id}/" + attachmentsName + "/{key}"
	answer := func(about string, s *jsonSchema) *message {
		return &message{Description: about, Content: jsonContent(s)}
	}
	file := &message{Required: true, Content: map[string]map[string]*jsonSchema{"*/*": {"schema": {Type: "string", Format: "binary"}}}}
	d.add(k, "get", all, "attachments", "List its attachments", nil, answer("All of them, oldest first.", arrayOf(ref(attachmentSchema))))
	d.add(k, "post", all, "createAttachment", "Attach the body, or each file of a multipart form", file,
		answer("The attachment or, for a form, all of them.", oneOrMany(ref(attachmentSchema))), "Slug")
	d.add(k, "get", one, "attachment", "Read what describes an attachment", nil, answer("The attachment.", ref(attachmentSchema)), "key")
	d.add(k, "delete", one, "removeAttachment", "Remove an attachment", nil, done, "key")
}
