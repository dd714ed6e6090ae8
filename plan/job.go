package plan

// Job says which job of a study a plan answers.
type Job struct {
	Number  int     `json:"number"` // its position in the study, from 1
	Name    string  `json:"name,omitempty"`
	Network string  `json:"network"` // the path, as it was given
	Options string  `json:"options,omitempty"`
	Demand  *Demand `json:"demand,omitempty"` // in a study of every demand
	// Fingerprint stands for the question and the bytes of its files.
	Fingerprint string `json:"fingerprint"`
}
