package assess

// Objective is the traffic lost.
func (Question) Objective(figure string) string { return ": its failures lose " + figure + "." }
