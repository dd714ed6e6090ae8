package input

import "github.com/backhoe/backhoe/internal/memory"

// CheckMemory refuses the file if so many more bytes would pass the limit that the process runs under.
func (p Place) CheckMemory(more int64) error {
	if memory.Fits(more) {
		return nil
	}
	return p.tooLittleMemory("read a part of the network")
}

func (p Place) tooLittleMemory(remedy string) error {
	budget, _ := memory.Budget()
	return p.Errorf("this needs more than the %d MB that the limit on memory (ulimit -v) leaves; raise the limit, or %s", budget/1_000_000, remedy)
}
