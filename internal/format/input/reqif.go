package input

import (
	"bufio"
	"bytes"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/reqif"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/format/spreadsheet"
)

var reqifFormats = []string{"reqif", "reqifz"}

// isReqIF goes by the format or the name. Where the name does not tell, as for .xml, .zip and standard input, it goes by the content.
func isReqIF(f File, content *bufio.Reader) bool {
	if f.Format != "" {
		return slices.Contains(reqifFormats, strings.ToLower(f.Format))
	}
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(f.Name), ".gz")) {
	case ".reqif", ".reqifz", ".zip":
		return true
	case "", ".xml":
		start, _ := content.Peek(4096) // a short file has less, and a failing one fails again
		if model.IsArchive(start) {
			return !bytes.Contains(start, []byte("[Content_Types].xml")) && !bytes.Contains(start, []byte("xl/"))
		}
		start = bytes.ReplaceAll(start, []byte{0}, nil) // of UTF-16
		return bytes.Contains(start, []byte("<REQ-IF")) || bytes.Contains(start, []byte(":REQ-IF"))
	}
	return false
}

// HasReqIF reports whether the files are ReqIF. ImportReqIF then takes the place of Import.
func (b *Batch) HasReqIF() bool { return len(b.reqif) > 0 }

func (b *Batch) checkReqIF() error {
	o := b.options
	switch {
	case b.files > len(b.reqif):
		return fault.ReqIFAlone
	case o.AsIs:
		return fault.NotForReqIF.With("--as-is")
	case o.Type != "":
		return fault.NotForReqIF.With("--type")
	case o.IDPrefix != "":
		return fault.NotForReqIF.With("--" + string(spreadsheet.IDPrefixSetting))
	}
	return nil
}

// ImportReqIF stores all of the files, or nothing. The options say only how to decide conflicts; Overwrite prefers the file.
func (b *Batch) ImportReqIF(ctx context.Context, service *resource.Service, caller access.Caller, options reqif.Options) (*reqif.Report, error) {
	options.Project, options.DryRun, options.Progress = b.options.Project, b.options.DryRun, b.options.Progress
	if b.options.Overwrite && options.Prefer == "" {
		options.Prefer = reqif.Theirs
	}
	return reqif.Import(ctx, service, caller, b.reqif, options)
}
