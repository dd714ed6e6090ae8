package words

import "testing"

func TestWords(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Thousands("999"), "999"},
		{Thousands("-123"), "-123"},
		{Thousands("-1234567.8912"), "-1,234,567.8912"},
		{Counted(0, "link"), "0 links"},
		{Counted(1, "link"), "1 link"},
		{Counted(1000, "link"), "1,000 links"},
		{Listed([]string{"a", "b", "c"}, 2), "a, b, c"},
		{Listed([]string{"a", "b", "c", "d"}, 2), "a, b, and 2 more"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
