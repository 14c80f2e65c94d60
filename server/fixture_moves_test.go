package server_test

import (
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
)

// moveAcrossHiddenProject moves {arrived} from the vault to rd, and {departed} the other way, where it gets a hidden title.
func (s *Fixture) moveAcrossHiddenProject() {
	for _, m := range [][3]string{{"arrived", "vault", "rd"}, {"departed", "rd", "vault"}} {
		s.Write(func(w *resource.Writer) error {
			s.create(w, m[1], "changes", m[0], `dcterms:title "Quokka moving"`)
			return nil
		})
		s.Write(func(w *resource.Writer) error {
			_, err := w.Move(resource.IRIOf(s.Names[m[0]]), m[2], attachments.FollowMove)
			return err
		})
	}
	s.Write(func(w *resource.Writer) error {
		_, err := w.Update(resource.IRIOf(s.Names["departed"]), resource.Update{Body: s.body(`dcterms:title "Zebra moved"`)})
		return err
	})
}
