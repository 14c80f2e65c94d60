package web

import (
	"path"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// showMove makes the event a move, if that is what a revision is. A project that the caller may not read is not named.
func (e *event) showMove(n *page.Namer, res *resource.Resource, revision history.Revision) {
	titleOf := func(provider graphs.Link) string {
		project, err := n.Project(path.Base(provider.Target.Value()))
		if err != nil {
			return "Another project"
		}
		return project.Title
	}
	for _, changed := range revision.Edits {
		if changed.Property == vocab.OSLCServiceProvider && changed.Subject == res.Subject() && len(changed.Removed) == 1 && len(changed.Added) == 1 {
			e.Verb = "moved"
			e.add(edit{Label: "Project", Spans: []span{{"del", titleOf(changed.Removed[0])}, {"", " "}, {"ins", titleOf(changed.Added[0])}}})
		}
	}
}
