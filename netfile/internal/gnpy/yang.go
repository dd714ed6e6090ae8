package gnpy

import (
	"strings"

	"github.com/backhoe/backhoe/netfile/internal/jsonscan"
)

const requestList = "path-request"

// localName drops the YANG module from a name such as "gnpy-network-topology:Roadm".
func localName(name string) string { return name[strings.LastIndexByte(name, ':')+1:] }

// eachMember is Scanner.Object with local names, and with the wrappers of the YANG and API forms opened.
func eachMember(s *jsonscan.Scanner, member func(name string) error) error {
	return s.Object(func(name string) error {
		name = localName(name)
		switch name {
		case "api", "request", "topology", "service", "services":
			if s.Peek() == '{' {
				return eachMember(s, member)
			}
		}
		return member(name)
	})
}

// scanValue reads a plain value. YANG writes an empty one as [null].
func scanValue(s *jsonscan.Scanner) (string, error) {
	if s.Peek() != '[' {
		return s.Scalar()
	}
	return "", s.List(func() error {
		if s.Peek() != 'n' {
			return s.Expected("null")
		}
		return s.Skip()
	})
}
