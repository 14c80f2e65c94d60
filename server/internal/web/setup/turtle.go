package setup

import (
	"cmp"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/customize"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const turtleType = "text/turtle"

// A turtlePage shows a file of shapes or a workflow, and takes another text for it.
type turtlePage struct {
	outcome
	File           customize.File // as it is stored
	Text           string         // in the form
	Changed        bool           // by someone else
	Back           page.Tab
	Action, Path   string // of the form, and of the file
	Command        string // that takes the file
	IsNew, IsReset bool   // it has no name yet; it can be reset
}

var turtleTemplate = page.Parse[turtlePage](files, "templates/turtle.html")

func (p turtlePage) send(x *exchange.Exchange, tab string) error {
	p.Text = p.File.Turtle
	if p.typed.Has("turtle") {
		p.Text, p.Changed = p.typed.Get("turtle"), p.typed.Get("tag") != p.File.Tag()
	}
	return turtleTemplate.Send(x, p.options(cmp.Or(p.File.Name, "A file of shapes"), tab), p)
}

func offerAs(x *exchange.Exchange, name string) {
	x.Set("Content-Disposition", cmp.Or(mime.FormatMediaType("attachment", map[string]string{"filename": name}), "attachment"))
}

func wantsFile(x *exchange.Exchange) bool { return !page.IsWanted(x) || x.Parameter("as") == "file" }

func sendFile(x *exchange.Exchange, file customize.File) error {
	if page.IsWanted(x) {
		offerAs(x, file.Name)
	}
	x.WithholdTag()
	x.Set("Etag", `"`+file.Tag()+`"`)
	return x.SendBytes(http.StatusOK, turtleType, []byte(file.Turtle))
}

// sentSource parses the body of a PUT.
func sentSource(x *exchange.Exchange, name string) (shapes.Source, error) {
	if x.ContentType() != turtleType {
		return shapes.Source{}, x.Unreadable([]string{turtleType})
	}
	body, err := x.Body()
	if err != nil {
		return shapes.Source{}, err
	}
	return customize.File{Name: name, Turtle: string(body)}.Source()
}

// pastedSource parses the text of a turtlePage's form.
func pastedSource(x *exchange.Exchange, name string) (shapes.Source, error) {
	return customize.File{Name: name, Turtle: strings.ReplaceAll(x.Parameter("turtle"), "\r\n", "\n")}.Source()
}

// asShown is the precondition that a file is as a form showed it.
func asShown(x *exchange.Exchange) resource.Precondition {
	return resource.Precondition{Match: []string{x.Parameter("tag")}}
}

func sendNoContent(x *exchange.Exchange, err error) error {
	if err == nil {
		x.SendStatus(http.StatusNoContent)
	}
	return err
}

func shapesFilePath(name string) string { return shapesPath + "/" + url.PathEscape(name) }

func readShapesFile(x *exchange.Exchange, name string) (file customize.File, err error) {
	err = x.Read(func(r *resource.Reader) error {
		file, err = customize.ShapesFile(r, name)
		return err
	})
	return file, err
}

func sendShapesPage(x *exchange.Exchange, file customize.File, o outcome) error {
	return turtlePage{
		outcome: o, File: file, Back: page.Tab{Label: "Types", Path: typesPath}, Action: shapesPath, Path: shapesFilePath(file.Name),
		Command: "oslcd shapes add", IsNew: file.Turtle == "",
	}.send(x, typesPath)
}

// getShapesFiles gives a browser the form for a new file, and a program the files' names.
func getShapesFiles(x *exchange.Exchange) error {
	names, err := shapesFileNames(x)
	switch {
	case err != nil:
		return err
	case page.IsWanted(x):
		return sendShapesPage(x, customize.File{}, outcome{})
	}
	return exchange.SendPlainJSON(x, http.StatusOK, names)
}

func shapesFileNames(x *exchange.Exchange) (names []string, err error) {
	err = x.Read(func(r *resource.Reader) error {
		names, err = customize.ShapesFileNames(r)
		return err
	})
	return names, err
}

func getShapesFile(x *exchange.Exchange) error {
	file, err := readShapesFile(x, x.Named.ByName("file"))
	switch {
	case err != nil:
		return err
	case file.Turtle == "":
		return fault.NoSuchShapesFile.With(strconv.Quote(file.Name))
	case wantsFile(x):
		return sendFile(x, file)
	}
	return sendShapesPage(x, file, doneBefore(x))
}

// putShapes stores a file under a name that the command could have given it too.
func putShapes(x *exchange.Exchange, name string, read func(*exchange.Exchange, string) (shapes.Source, error), condition resource.Precondition) error {
	if strings.Trim(name, ".") == "" || strings.Contains(name, "/") || len(name) > 255 {
		return fault.BadFileName.With(strconv.Quote(name))
	}
	source, err := read(x, name)
	if err != nil {
		return err
	}
	return reconfigure(x, func(w *resource.Writer) error { return customize.PutShapes(w, source, condition) })
}

func putShapesFile(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	return sendNoContent(x, putShapes(x, x.Named.ByName("file"), sentSource, x.Precondition()))
}

func postShapesFile(x *exchange.Exchange) error {
	if err := x.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	name := strings.TrimSpace(x.Parameter("name"))
	err := putShapes(x, name, pastedSource, asShown(x))
	return answer(x, err, shapesFilePath(name)+"?done=file", func(x *exchange.Exchange, o outcome) error {
		file, err := readShapesFile(x, name)
		if err != nil {
			return err
		}
		return sendShapesPage(x, file, o)
	})
}

func readWorkflowFile(x *exchange.Exchange) (p turtlePage, err error) {
	err = x.Read(func(r *resource.Reader) error {
		project, err := customize.AdministeredProject(r, x.Named.ByName("project"))
		if err != nil {
			return err
		}
		p = turtlePage{
			Back: page.Tab{Label: "Workflow of " + project.Title, Path: x.Path}, Action: x.Path, Path: x.Path,
			Command: "oslcd project workflow " + project.Key, IsReset: project.WorkflowDigest != "",
		}
		p.File, err = customize.WorkflowFile(r, project)
		return err
	})
	return p, err
}

func sendWorkflowPage(x *exchange.Exchange, o outcome) error {
	p, err := readWorkflowFile(x)
	if err != nil {
		return err
	}
	p.outcome = o
	return p.send(x, "")
}

func getProjectWorkflow(x *exchange.Exchange) error {
	switch {
	case wantsFile(x):
		p, err := readWorkflowFile(x)
		if err != nil {
			return err
		}
		return sendFile(x, p.File)
	case x.Parameter("as") == "turtle":
		return sendWorkflowPage(x, outcome{})
	}
	return getEditor(x)
}

// setWorkflow replaces the workflow of the project in the path by what read gives or, for nil, by the built-in one.
func setWorkflow(x *exchange.Exchange, read func(*exchange.Exchange, string) (shapes.Source, error), condition resource.Precondition) error {
	project, err := namedProject(x)
	if err != nil {
		return err
	}
	var source *shapes.Source
	if read != nil {
		parsed, err := read(x, customize.WorkflowFileName(project.Key))
		if err != nil {
			return err
		}
		source = &parsed
	}
	return reconfigure(x, func(w *resource.Writer) error { return customize.PutWorkflow(w, project.Key, source, condition) })
}

func postProjectWorkflow(x *exchange.Exchange) error {
	if _, err := namedProject(x); err != nil {
		return err
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	switch x.Parameter("do") {
	case "paste":
		return answer(x, setWorkflow(x, pastedSource, asShown(x)), x.Path+"?done=workflow", sendWorkflowPage)
	case "reset":
		return answer(x, setWorkflow(x, nil, asShown(x)), x.Path+"?done=workflow", sendWorkflowPage)
	}
	return postEditor(x)
}

func putWorkflow(x *exchange.Exchange) error {
	return sendNoContent(x, setWorkflow(x, sentSource, x.Precondition()))
}

func deleteWorkflow(x *exchange.Exchange) error {
	return sendNoContent(x, setWorkflow(x, nil, x.Precondition()))
}
