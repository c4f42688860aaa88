package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/view/strictjson"
)

// mappingsFile has the form of a line's settings, so that either can be copied to the other.
type mappingsFile struct {
	Mappings *domain.Mappings `json:"mappings"`
}

// readMappings reads the file that --mappings names. A file that is not there yet counts as empty.
func readMappings(path string) (*domain.Mappings, error) {
	var file mappingsFile
	data, err := os.ReadFile(path)
	if data = bytes.TrimSpace(bytes.TrimPrefix(data, []byte("\ufeff"))); err == nil && len(data) > 0 {
		err = strictjson.Decode(data, &file)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("--mappings %s: %w", path, err)
	}
	return file.Mappings, nil
}

func addMappings(path string, answers []domain.Mapping) error {
	if path == "" || len(answers) == 0 {
		return nil
	}
	known, err := readMappings(path)
	if err != nil {
		return err
	}
	return writeFile(path, func(w io.Writer) error {
		e := json.NewEncoder(w)
		e.SetIndent("", "  ")
		return e.Encode(mappingsFile{known.With(answers...)})
	})
}
