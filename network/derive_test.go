package network_test

import (
	"reflect"
	"testing"
)

func TestOnlyExisting(t *testing.T) {
	net, before := triangle(), triangle()
	net.Links[1].Existing, before.Links[1].Existing = true, true
	want := triangle()
	want.Links = before.Links[1:2]
	if got := net.OnlyExisting(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if !reflect.DeepEqual(net, before) {
		t.Errorf("the original became %+v", net)
	}
}
