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

// CheckValues bounds the fields of all of a file's rows, since each may become an attribute.
func (p Place) CheckValues(count int) error {
	const most = 10_000_000
	if count > most {
		return p.Errorf("there are more than %d million values, which is the limit for this format; remove the columns that are not needed", most/1_000_000)
	}
	return nil
}
