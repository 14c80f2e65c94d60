package grid

import (
	"bytes"
	"context"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"

	"oslcd/internal/base/fault"
)

func readWorkbook(ctx context.Context, content []byte, limits Limits) (tables []*Table, err error) {
	defer func() {
		if recover() != nil { // the library trusts the indexes in a file
			tables, err = nil, fault.BrokenWorkbook
		}
	}()
	if err := checkWorkbook(ctx, content, limits); err != nil {
		return nil, err
	}
	// With both limits alike, nothing is unpacked to disk.
	file, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{UnzipSizeLimit: limits.Bytes, UnzipXMLSizeLimit: limits.Bytes})
	if err != nil {
		return nil, fault.BrokenWorkbook.With().Because(err)
	}
	defer file.Close()
	tables, err = readWorksheets(ctx, file)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil || len(tables) == 0:
		return nil, fault.BrokenWorkbook.With().Because(err)
	}
	return tables, nil
}

func readWorksheets(ctx context.Context, file *excelize.File) (tables []*Table, err error) {
	properties, err := file.GetWorkbookProps()
	if err != nil {
		return nil, err
	}
	book := &workbook{File: file, from1904: properties.Date1904 != nil && *properties.Date1904, formats: map[int]numberFormat{}, codes: map[int]string{}}
	dropDefaultStyles(file)
	for _, name := range file.GetSheetList() {
		table, err := book.table(ctx, name)
		if err != nil {
			return nil, err
		}
		tables = append(tables, table)
	}
	return tables, nil
}

var defaultStyle = regexp.MustCompile(`(<(?:\w+:)?(?:col|row)\b[^>]*?)\s(?:style|s)=["']\d+["']`)

// dropDefaultStyles removes the styles of columns and rows. They are for cells that are
// yet to be typed, but the library gives them to each cell of the format General too.
func dropDefaultStyles(file *excelize.File) {
	for name, part := range file.Pkg.Range {
		path, _ := name.(string)
		if content, ok := part.([]byte); ok && strings.Contains(strings.ToLower(path), "worksheets/") {
			file.Pkg.Store(name, defaultStyle.ReplaceAll(content, []byte("$1")))
		}
	}
}
