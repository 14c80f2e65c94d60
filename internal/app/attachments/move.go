package attachments

import (
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/store"
	"oslcd/store/record"
)

// FollowMove is a resource.PartMoved. It lets an attachment's new project read the content that
// the former one could, also that of its earlier versions.
func FollowMove(w *resource.Writer, part *record.Record, from string) error {
	if _, kind := resource.CutPartIRI(part.IRI); kind != resource.AttachmentParts {
		return nil
	}
	hashes := slices.Collect(part.Graph.Objects(part.Subject(), terms.OwnSHA256))
	for change, err := range w.View.Changes(w.Context, store.ChangeRange{Of: part.IRI, Reverse: true}) {
		if err != nil {
			return err
		}
		hashes = slices.AppendSeq(hashes, change.Removed.Objects(part.Subject(), terms.OwnSHA256))
	}
	const hashLength = 64
	for _, hash := range hashes {
		if len(hash.Value()) != hashLength || w.View.Setting(contentKind, contentKey(from, hash.Value())) == nil {
			continue
		}
		if err := w.Tx.SetSetting(contentKind, contentKey(part.Project, hash.Value()), []byte("true")); err != nil {
			return err
		}
	}
	return nil
}
