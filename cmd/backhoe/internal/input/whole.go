package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/backhoe/backhoe/internal/charset"
	"github.com/backhoe/backhoe/plan"
)

const largest = 1 << 30

// ReadWhole is for files other than networks. Its error does not repeat the path.
func ReadWhole(path string) ([]byte, error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(file, largest+1))
		err = errors.Join(err, file.Close())
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, failure.Err
	}
	if len(data) > largest {
		return nil, errors.New("the file is larger than 1 GiB")
	}
	return data, err
}

// ReadPlan reads a saved plan, which may be compressed with gzip.
func ReadPlan(path string) (p *plan.Plan, warnings []string, err error) {
	data, err := ReadWhole(path)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w; give a plan saved with -o or --json", path, err)
	}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		data, err = gunzipPlan(data)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w; copy the file again, or unpack it", path, err)
	}
	p, err = plan.Parse(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if _, doubt, _ := charset.Decode(string(data)); doubt != nil {
		warnings = append(warnings, fmt.Sprintf("%s:%d: %s", path, doubt.Line, doubt.Message))
	}
	return p, warnings, nil
}

func gunzipPlan(packed []byte) ([]byte, error) {
	var data []byte
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(unpacked, largest+1))
	}
	if err != nil {
		return nil, fmt.Errorf("the gzip data is damaged (%w)", err)
	}
	if len(data) > largest {
		return nil, errors.New("the file unpacks to more than 1 GiB")
	}
	return data, nil
}
