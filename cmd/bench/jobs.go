package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// jobEndings are those of job files and of ROADEF 2018 instances.
var jobEndings = []string{".json", "_batch.csv"}

// findJobs replaces each folder among the paths with the jobs in it.
func findJobs(paths []string) ([]string, error) {
	var jobs []string
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, err
		}
		if !info.IsDir() {
			jobs = append(jobs, path)
			continue
		}
		inside, err := jobsIn(path)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, inside...)
	}
	return jobs, nil
}

func jobsIn(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var jobs []string
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && stem(name) != name {
			jobs = append(jobs, filepath.Join(folder, name))
		}
	}
	if len(jobs) == 0 {
		return nil, fmt.Errorf("%s holds no file that ends in %s", folder, strings.Join(jobEndings, " or "))
	}
	// A2 comes before A10.
	letters := func(path string) string { return strings.TrimRight(stem(path), "0123456789") }
	slices.SortStableFunc(jobs, func(a, b string) int {
		return cmp.Or(cmp.Compare(letters(a), letters(b)), len(stem(a))-len(stem(b)))
	})
	return jobs, nil
}

// stem returns the path of a job without its ending.
func stem(path string) string {
	for _, ending := range jobEndings {
		if stem, ok := strings.CutSuffix(path, ending); ok {
			return stem
		}
	}
	return path
}
