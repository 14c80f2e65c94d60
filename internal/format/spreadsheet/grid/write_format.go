package grid

import "io"

// A Format is a kind of file that a table can be written as.
type Format struct {
	Name      string // also its extension, without the dot
	MediaType string
}

// The formats.
var (
	CSV  = Format{"csv", "text/csv"}
	XLSX = Format{"xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"}
)

// A TableWriter writes a row of headings, and then the other rows.
type TableWriter interface {
	// Write writes a row. The cells are the caller's again when it returns.
	Write(cells []Cell) error
	// WriteStyled is Write with a style, which CSV ignores.
	WriteStyled(cells []Cell, style RowStyle) error
	// Close completes the file. It does not close what that is written to.
	Close() error
}

// A RowStyle shows a row's place in an outline.
type RowStyle struct {
	Bold     bool
	Depth    int   // 0 at the top level
	Indented []int // the columns that show the depth
}

// NewWriter returns a writer of the format. A workbook's worksheet is named after the title.
func (f Format) NewWriter(out io.Writer, title string) TableWriter {
	if f == XLSX {
		return newWorkbookWriter(out, title)
	}
	return NewWriter(out)
}

// WriteStyled is Write.
func (w *Writer) WriteStyled(cells []Cell, _ RowStyle) error { return w.Write(cells) }

// Close is Flush.
func (w *Writer) Close() error { return w.Flush() }
