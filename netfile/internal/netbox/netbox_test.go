package netbox_test

import (
	"fmt"
	"testing"

	"github.com/backhoe/backhoe/netfile/internal/readtest"
	"github.com/backhoe/backhoe/network"
)

func spans(net *network.Network) string {
	return readtest.Joined(net.Links, func(link network.Link) string {
		return fmt.Sprintf("%s:%s-%s=%v/%v", link.ID, net.Nodes[link.Source].ID, net.Nodes[link.Target].ID, link.Cost, link.Capacity.Value)
	})
}

func TestExports(t *testing.T) {
	type in = readtest.Input
	const cables = "ID,Termination A,Termination B,Device A,Device B,Site A,Site B,Status,Length\n"
	readtest.CheckReadings(t, spans, []readtest.Reading{
		{"for import", in{Net: "side_a_device,side_b_device,length,length_unit\na,b,1500,m\nb,c,1,mi"}, "1:a-b=1.5/0 2:b-c=1.609344/0", nil},
		{"one site", in{Net: cables + "7,e0,e1,r1,r2,Ash,Ash,Connected,30 m\n8,e2,A,r1,,Ash,Ash,Connected,"}, "7:r1-r2=0.03/0", []string{"net:3: left out 1 row"}},
		{"two sites", in{Net: cables + "7,e0,e1,r1,r2,Ash,Elm,Planned,3 km"}, "7:Ash-Elm=3/0", []string{"net: the status of 1 link"}},
		{"one name at two sites", in{Net: "side_a_site,side_a_device,side_b_site,side_b_device\nAsh,sw1,Elm,sw1"}, "1:Ash-Elm=1/0", nil},
		{"several ports", in{Net: cables + `7,"e0,e1",e1,"r1,r1","r2,r3",,,Connected,3 km`}, "7:r1-r2,r3=3/0", []string{"net:2: a list of names is read as one node at 1 end"}},
		{"Excel's hint", in{Net: "sep=;\ntermination_a_device;termination_b_device\na;b"}, "1:a-b=1/0", nil},
		{"a title", in{Net: "Cables\n\nside_a_device,side_b_device\na,b"}, "1:a-b=1/0", nil},
		{"older", in{Net: "ID;Side A;Termination A;Side B;Termination B;Length\n7;r1;e0;r2;e1;100 Feet"}, "7:r1-r2=0.03048/0", nil},
		{"circuits", in{Net: "Circuit ID,Provider,Status,Side A,Side Z,Commit Rate\nX,P,Decommissioned,a,c,\nY,P,Active,a,b,10000"}, "2:a-b=1/10000", nil},
		{"terminations", in{Net: "circuit,term_side,site\nX,Z,b\nY,A,a\nX,A,a"}, "X:a-b=1/0", []string{"net:3: left out 1 row"}},
	})
	readtest.CheckRefusals(t, []readtest.Refusal{
		{in{Net: "termination_a_type,termination_a_id,termination_b_type,termination_b_id\ndcim.interface,1,dcim.interface,2"}, "net:1: this NetBox export gives each cable's ports"},
	})
}
