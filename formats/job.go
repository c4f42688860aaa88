package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/internal/strictjson"
)

// maxFileSize is well above the largest job that domain accepts.
const maxFileSize = 64 << 20

// ReadJob reads a job file, or a ROADEF 2018 batch with the files beside it.
// The job is not validated, so that the caller can first add to it.
func ReadJob(path string) (domain.Job, error) {
	data, err := readFile(path)
	if err != nil {
		return domain.Job{}, err
	}
	if !isJSON(data) {
		return readChallenge(path, data)
	}
	var job domain.Job
	if err := strictjson.Decode(data, &job); err != nil {
		return domain.Job{}, fmt.Errorf("%s: %w", path, err)
	}
	job.Unit = cmp.Or(job.Unit, "mm")
	return job, nil
}

// ReadPlan reads a plan file, or a ROADEF 2018 solution, made for the job.
// Totals that the file leaves out are worked out from its layouts.
func ReadPlan(path string, job domain.Job) (domain.Plan, error) {
	data, err := readFile(path)
	if err != nil {
		return domain.Plan{}, err
	}
	if !isJSON(data) {
		return readSolution(path, data, job)
	}
	// Other programs may add fields of their own, so this is not strict.
	var plan domain.Plan
	if err := json.Unmarshal(data, &plan); err != nil {
		return domain.Plan{}, domain.Errorf(domain.Unreadable, "%s: not a plan: %v", path, err)
	}
	plan.Totals = job.Index().Totals(plan.Layouts, len(plan.Unplaced))
	return plan, json.Unmarshal(data, &plan)
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, domain.Errorf(domain.TooLarge, "%s is larger than the limit of %d MB", path, maxFileSize>>20)
	}
	return bytes.TrimPrefix(data, []byte("\uFEFF")), err
}

func isJSON(data []byte) bool {
	data = bytes.TrimSpace(data)
	return len(data) > 0 && (data[0] == '{' || data[0] == '[')
}
