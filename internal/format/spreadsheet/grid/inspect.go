package grid

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"oslcd/internal/base/fault"
)

// checkWorkbook measures a workbook before the library opens it. The library allocates every
// row and cell before the last one, so a small file could take any amount of
// memory. It also reads a truncated worksheet as a short one, and a cell
// whose shared string is missing as an empty one.
func checkWorkbook(ctx context.Context, content []byte, limits Limits) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return fault.BrokenWorkbook.With().Because(err)
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.EqualFold(path.Base(part.Name), "workbook.xml") }) {
		return fault.NotASheet
	}
	var c workbookStats
	bytesLeft := uint64(limits.Bytes)
	for _, part := range archive.File {
		if part.UncompressedSize64 > bytesLeft { // package zip limits a part to the size that it declares
			return limits.tooLarge()
		}
		bytesLeft -= part.UncompressedSize64
		switch err := c.count(part); {
		case err != nil:
			return fault.BrokenWorkbook.With().Because(err)
		case c.cells > limits.Cells:
			return limits.tooLarge()
		case ctx.Err() != nil:
			return ctx.Err()
		}
	}
	if c.textsWanted > c.texts {
		return fault.BrokenWorkbook
	}
	return nil
}

// A workbookStats counts what a workbook's parts hold.
type workbookStats struct {
	cells              int // what it costs to hold them, in cells
	texts, textsWanted int // in the table of shared strings

	// In the current part:
	rows, width int
	shared      bool // the current cell holds the number of a text
}

func (c *workbookStats) count(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	c.rows, c.width, c.shared = 0, 0, false
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) || err != nil && c.rows == 0 { // any other part need not be XML
			c.cells += c.rows
			return nil
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			c.enter(token)
		case xml.CharData:
			if index, err := strconv.Atoi(string(token)); c.shared && err == nil {
				c.textsWanted = max(c.textsWanted, index+1)
			}
		}
	}
}

func (c *workbookStats) enter(element xml.StartElement) {
	attribute := func(name string) string {
		if i := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); i >= 0 {
			return element.Attr[i].Value
		}
		return ""
	}
	c.shared = c.shared && element.Name.Local == "v"
	switch element.Name.Local {
	case "si":
		c.texts++
	case "row":
		number, _ := strconv.Atoi(attribute("r"))
		c.rows, c.width = max(c.rows+1, min(number, excelize.TotalRows)), 0
	case "c":
		column, _, _ := excelize.CellNameToCoordinates(attribute("r"))
		c.cells += max(1, column-c.width)
		c.width = max(c.width+1, column)
		c.shared = attribute("t") == "s"
	case "mergeCell":
		const perMerge = 200 // the library searches all merged ranges for each cell
		first, last, _ := strings.Cut(attribute("ref"), ":")
		column, top, _ := excelize.CellNameToCoordinates(first)
		_, bottom, _ := excelize.CellNameToCoordinates(last)
		c.cells += perMerge + max(0, column)*max(0, min(bottom, c.rows)-top) // see fillMerged
	}
}
