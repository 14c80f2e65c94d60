package model_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/testutil/testenv"
)

// FuzzRead reads any bytes. They are refused as the sender's fault, or else
// give well-formed XML with unique identifiers, which needs no further repair.
func FuzzRead(f *testing.F) {
	example, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "examples", "pump.reqif"))
	require.NoError(f, err)
	f.Add(example)
	const sloppy = `<REQ-IF><SPEC-OBJECT IDENTIFIER="1"><VALUES><ATTRIBUTE-VALUE-XHTML><THE-VALUE><p>a &amp b<table><td><img src="a.png"></p></THE-VALUE></ATTRIBUTE-VALUE-XHTML>` +
		`<ATTRIBUTE-VALUE-ENUMERATION THE-VALUE="e"/><ATTRIBUTE-VALUE-DATE THE-VALUE="2026-01-01"/></VALUES></SPEC-OBJECT>` +
		`<SPECIFICATION IDENTIFIER="1"><SPEC-HIERARCHY OBJECT="1"/></SPECIFICATION><SPEC-RELATION IDENTIFIER="r" SOURCE="1" TARGET="2"/>` +
		`<TOOL-EXTENSIONS><x:view a="b"/></TOOL-EXTENSIONS></REQ-IF>`
	f.Add([]byte(sloppy))
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range []string{"a.reqif", "a.png"} {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		require.NoError(f, err)
		_, err = io.WriteString(entry, sloppy)
		require.NoError(f, err)
	}
	require.NoError(f, archive.Close())
	f.Add(packed.Bytes())

	f.Fuzz(func(t *testing.T, content []byte) {
		var p model.Package
		if err := p.Add(bytes.NewReader(content), int64(len(content)), ""); err != nil {
			require.NotEqual(t, fault.Internal, fault.Of(err).Kind(), err)
			return
		}
		p.Repair(nil)
		var written bytes.Buffer
		require.NoError(t, p.Write(&written))
		requireUniqueIdentifiers(t, written.String())
		var notes model.Notes
		again, err := model.Read(written.Bytes(), "", &notes)
		require.NoError(t, err, written.String())
		again.Repair(&notes)
		require.Empty(t, notes, written.String())
		require.Len(t, again.Objects, len(p.Objects))
	})
}

func requireUniqueIdentifiers(t *testing.T, written string) {
	t.Helper()
	decoder, seen, isContent := xml.NewDecoder(strings.NewReader(written)), map[string]bool{}, true
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		}
		require.NoError(t, err, written)
		e, _ := token.(xml.StartElement)
		isContent = isContent && e.Name.Local != "TOOL-EXTENSIONS"
		for _, a := range e.Attr {
			if isContent && a.Name.Local == "IDENTIFIER" && e.Name.Local != "ALTERNATIVE-ID" {
				require.False(t, seen[a.Value], written)
				seen[a.Value] = true
			}
		}
	}
}
