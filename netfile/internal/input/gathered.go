package input

// MaxGathered bounds each list that a reader holds whole before the builder, with its own limits, sees it.
const MaxGathered = 1_000_000

// CheckGathered refuses a count beyond MaxGathered. things is a plural.
func (p Place) CheckGathered(count int, things string) error {
	if count > MaxGathered {
		return p.Errorf("there are more than a million %s, which is the limit for this format; read a part of the network, or use CSV", things)
	}
	return nil
}
