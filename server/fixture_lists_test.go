package server_test

import "oslcd/vocab"

// listPaths are the writes that lists, boards and editing in place make.
var listPaths = []writePath{
	sending(html, "POST /projects/main/changes/change _id={change}&_field=severity&_set=Major", "change", vocab.CMSeverity),
	sending(html, "POST /projects/main/changes/change _id={change}&_action=resolve", "change", workflowProperties...),
	sending(html, "POST /projects/main/changes/change _id={parent}&_do=delete", "change", vocab.CMParent).deleting("parent"),
	{name: "a change from a list, undone", changes: "change", write: func(s *writeFixture) {
		s.must(html, "POST /projects/main/changes/change _id={change}&_field=subject&_how=_set&_value.subject=Sent")
		s.must(html, "POST /projects/main/changes/undo _write=latest")
	}},
	sending(html, "POST /projects/main/changes/views title={new}&shared=true", ""),
}
