package routes

// Objective is a cost or a count, as --diverse says.
func (Question) Objective(figure string) string { return ", with an objective of " + figure + "." }
