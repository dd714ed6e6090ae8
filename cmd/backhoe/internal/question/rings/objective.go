package rings

// Objective is a count of ADMs.
func (Question) Objective(figure string) string { return ", and needs " + figure + " ADMs." }
