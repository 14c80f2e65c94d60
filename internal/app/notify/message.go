package notify

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/wneessen/go-mail"

	"oslcd/internal/base/baseurl"
)

// perMessage is how many notifications a message spells out.
const perMessage = 20

// URL returns the absolute address of the page that shows what happened.
func (n Notification) URL(base *baseurl.Base) string {
	path, fragment := n.Path()
	address := string(base.Absolute(path))
	if n.Stream != "" {
		address += "?oslc_config.context=" + url.QueryEscape("<"+string(base.Absolute(n.Stream))+">")
	}
	return address + fragment
}

// Sentence says in one line what happened.
func (n Notification) Sentence() string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, oneLine(n.By, 60)+" "+n.Phrase()+" "+n.Title())
}

// asSubject keeps a text that looks like an encoded word of RFC 2047 from being decoded, by encoding it.
// go-mail encodes only what is not ASCII.
func asSubject(text string) string {
	if !strings.Contains(text, "=?") {
		return text
	}
	var words []string
	for chunk := range slices.Chunk([]rune(text), 11) { // a word may have 75 characters
		words = append(words, "=?UTF-8?b?"+base64.StdEncoding.EncodeToString([]byte(string(chunk)))+"?=")
	}
	return strings.Join(words, " ")
}

// compose returns the plain-text message for some notifications, which are newest first.
func compose(from, to string, base *baseurl.Base, news []Notification) (*mail.Msg, error) {
	m := mail.NewMsg(mail.WithNoDefaultUserAgent())
	if err := m.From(from); err != nil {
		return nil, err
	}
	if err := m.To(to); err != nil {
		return nil, err
	}
	newest, settings := news[0], base.Base()+"/inbox/settings"
	subject := oneLine(news[len(news)-1].Sentence(), 160)
	if len(news) > 1 {
		subject += fmt.Sprintf(" (and %d more)", len(news)-1)
	}
	m.Subject(asSubject(subject))

	sender := m.GetFrom()[0].Address
	idOf := func(text string) string {
		sum := sha256.Sum256([]byte(base.Base() + " " + text))
		return fmt.Sprintf("%x%s", sum[:12], sender[strings.LastIndex(sender, "@"):])
	}
	m.SetMessageIDWithValue(idOf(fmt.Sprint(to, newest.ID, newest.Time.UnixMilli()))) // the same if it is sent again
	if !slices.ContainsFunc(news, func(n Notification) bool { return n.Resource != newest.Resource }) {
		m.SetGenHeader(mail.HeaderReferences, "<"+idOf(string(newest.Resource))+">") // one thread for each resource
	}
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	m.SetGenHeader(mail.HeaderListUnsubscribe, "<"+settings+">")

	var body strings.Builder
	for _, n := range slices.Backward(news[:min(len(news), perMessage)]) {
		body.WriteString(n.Sentence() + "\n")
		if n.Text != "" {
			body.WriteString("> " + n.Text + "\n")
		}
		body.WriteString(n.URL(base) + "\n\n")
	}
	if len(news) > perMessage {
		fmt.Fprintf(&body, "%d more are in your inbox: %s/inbox\n\n", len(news)-perMessage, base.Base())
	}
	m.SetBodyString(mail.TypeTextPlain, body.String()+"To get no more of these: "+settings+"\n")
	return m, nil
}
