package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"testing"
)

func TestArchivesHoldTheProgramAndTheManual(t *testing.T) {
	t.Chdir("../..")
	files, err := companions()
	if err != nil {
		t.Fatal(err)
	}
	files = append([]file{{"cutplan", 0o755, []byte("program")}}, files...)

	_, data, _ := archiveOf("top", "windows", files)
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"cutplan", "LICENSE", "docs/shop/first-day.md", "examples/glass.json", "examples/webhook/main.go", "deploy/cutplan.service"} {
		if text, err := fs.ReadFile(zipped, "top/"+name); err != nil || len(text) == 0 {
			t.Errorf("%s: %v", name, err)
		}
	}

	_, data, _ = archiveOf("top", "linux", files)
	unpacked, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if first, err := tar.NewReader(unpacked).Next(); err != nil || first.Name != "top/cutplan" || first.Mode != 0o755 {
		t.Errorf("got %+v, %v", first, err)
	}
}
