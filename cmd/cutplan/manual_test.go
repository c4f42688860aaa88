package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// filesOf returns the text of each file of the repository whose name has an ending.
func filesOf(t *testing.T, ending string) map[string]string {
	root, texts := os.DirFS("../.."), map[string]string{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		if err == nil && strings.HasSuffix(name, ending) {
			var data []byte
			data, err = fs.ReadFile(root, name)
			texts[name] = string(data)
		}
		return err
	})
	if err != nil || len(texts) == 0 {
		t.Fatalf("%d files end in %s: %v", len(texts), ending, err)
	}
	return texts
}

// matches returns the first group of each match of a pattern.
func matches(pattern, text string) (found []string) {
	for _, m := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, m[1])
	}
	return found
}

func TestEveryLinkInTheManualLeadsSomewhere(t *testing.T) {
	pages, punctuation := filesOf(t, ".md"), regexp.MustCompile(`[^\w -]`)
	for name, text := range pages {
		for _, link := range matches(`\]\(([^):]+)\)`, text) {
			file, anchor, _ := strings.Cut(link, "#")
			target := name
			if file != "" {
				target = path.Join(path.Dir(name), file)
			}
			isMeant := func(heading string) bool {
				return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading), ""), " ", "-") == anchor
			}
			if _, err := os.Stat("../../" + target); err != nil || anchor != "" && !slices.ContainsFunc(matches(`(?m)^#+ (.*)`, pages[target]), isMeant) {
				t.Errorf("%s links to %s, which is not there", name, link)
			}
		}
	}
}

func TestTheManualNamesWhatThereIs(t *testing.T) {
	var functions, withTables []string
	for name, text := range filesOf(t, ".go") {
		if strings.HasSuffix(name, "_test.go") {
			functions = append(functions, matches(`(?m)^func (\w+)`, text)...)
		} else if matches(`(map\[(\w+\.)?Process\])`, text) != nil {
			withTables = append(withTables, path.Dir(name))
		}
	}
	architecture := filesOf(t, "architecture.md")["docs/project/architecture.md"]
	for _, name := range matches("`((?:Test|Fuzz)\\w+)", architecture) {
		if !slices.Contains(functions, name) {
			t.Errorf("there is no %s", name)
		}
	}
	listed := matches("`(.*?)`", strings.Join(matches(`(?s)one table of the processes:(.*?)A new process`, architecture), ""))
	if slices.Sort(withTables); !slices.Equal(listed, withTables) {
		t.Errorf("the tables of the processes are in %v, and not in %v", withTables, listed)
	}
}

func TestTheManualsCommandsRun(t *testing.T) {
	var lines []string
	for _, text := range filesOf(t, ".md") {
		lines = append(lines, matches(`(?m)^cutplan ((?:solve|import) examples/.*)`, text)...)
	}
	if len(lines) < 10 {
		t.Errorf("the manual has only %d such commands", len(lines))
	}
	d := newDesk(t)
	for _, line := range lines {
		args := matches(`('.*?'|\S+)`, line)
		for i := range args {
			args[i] = strings.Trim(args[i], "'")
		}
		if args[0] == "solve" {
			args = append(args, "--work", "20000")
		}
		status := 0
		if strings.Contains(line, "objective=fill") {
			status = 3
		}
		d.runArgs(status, args)
	}
}

func TestTheGoInTheAPIsManualIsThatOfTheExamples(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile("../../" + path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.Join(strings.Fields(string(data)), " ")
	}
	examples := read("examples/client/main.go") + read("examples/webhook/main.go")
	blocks := regexp.MustCompile("```go (.*?) ```").FindAllStringSubmatch(read("docs/programs/api.md"), -1)
	if len(blocks) == 0 {
		t.Error("the manual shows no Go")
	}
	for _, block := range blocks {
		for part := range strings.SplitSeq(block[1], " // ... ") {
			if !strings.Contains(examples, part) {
				t.Errorf("no example has: %s", part)
			}
		}
	}
}
