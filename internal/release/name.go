package release

import (
	"fmt"
	"strings"
)

// Name names the release whose model and defaults are taken. Empty is the current one.
type Name string

// First did not write its name into its results, and Current is today's.
const (
	First   Name = "1.0"
	Current Name = "1.3"
)

// Names lists the releases for people.
func Names() string {
	var names []string
	for _, r := range All {
		names = append(names, string(r.Name))
	}
	return strings.Join(names, ", ")
}

// Set implements pflag.Value. It takes 1.1.0 for 1.1.
func (n *Name) Set(text string) error {
	name := Name(text)
	if strings.Count(text, ".") == 2 {
		name = name[:strings.LastIndex(text, ".")]
	}
	if name != "" && name.Release().Name != name {
		return fmt.Errorf("the defaults are those of %s, not %q", Names(), text)
	}
	*n = name
	return nil
}

// UnmarshalText reads a name as the flag does.
func (n *Name) UnmarshalText(text []byte) error { return n.Set(string(text)) }

// Type implements pflag.Value.
func (*Name) Type() string { return "RELEASE" }

func (n Name) String() string { return string(n) }
