package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"time"
)

type file struct {
	name string
	mode fs.FileMode
	data []byte
}

// companions returns what goes into an archive beside the program.
func companions() (files []file, err error) {
	for _, root := range []string{"README.md", "LICENSE", "docs", "examples", "deploy"} {
		err := fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || path.Dir(name) == "examples" && path.Ext(name) == ".go" { // that file only embeds the examples
				return err
			}
			data, err := os.ReadFile(name)
			files = append(files, file{name, 0o644, data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// archiveOf packs files under a folder, in the format that a system opens with nothing installed.
func archiveOf(folder, system string, files []file) (name string, data []byte, err error) {
	var archive bytes.Buffer
	if system == "windows" {
		name, err = folder+".zip", writeZip(&archive, folder, files)
	} else {
		name, err = folder+".tar.gz", writeTar(&archive, folder, files)
	}
	return name, archive.Bytes(), err
}

func writeZip(w io.Writer, folder string, files []file) error {
	archive := zip.NewWriter(w)
	for _, f := range files {
		entry, err := archive.CreateHeader(&zip.FileHeader{Name: path.Join(folder, f.name), Method: zip.Deflate, Modified: time.Now()})
		if err == nil {
			_, err = entry.Write(f.data)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

func writeTar(w io.Writer, folder string, files []file) error {
	packed := gzip.NewWriter(w)
	archive := tar.NewWriter(packed)
	for _, f := range files {
		err := archive.WriteHeader(&tar.Header{Name: path.Join(folder, f.name), Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: time.Now()})
		if err == nil {
			_, err = archive.Write(f.data)
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), packed.Close())
}
