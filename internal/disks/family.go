package disks

import "slices"

// family holds sets of links, none of which contains another.
type family struct {
	byLink [][]*Disk
	last   *Disk // that covered a set; neighbouring cells ask alike
}

func newFamily(links int) *family { return &family{byLink: make([][]*Disk, links), last: new(Disk)} }

// covers reports whether some set contains these links, of which there is at least one.
func (f *family) covers(links []int) bool {
	if contains(f.last.Links, links) {
		return true
	}
	fewest := f.byLink[links[0]]
	for _, link := range links {
		if len(f.byLink[link]) < len(fewest) {
			fewest = f.byLink[link]
		}
	}
	for _, disk := range slices.Backward(fewest) {
		if contains(disk.Links, links) {
			f.last = disk
			return true
		}
	}
	return false
}

// add takes a set that is not covered, and drops those that it contains.
func (f *family) add(disk Disk) {
	var dropped []*Disk
	for _, link := range disk.Links {
		for _, other := range f.byLink[link] {
			if other.Links[0] == link && contains(disk.Links, other.Links) {
				dropped = append(dropped, other)
			}
		}
	}
	for _, link := range disk.Links {
		kept := slices.DeleteFunc(f.byLink[link], func(other *Disk) bool { return slices.Contains(dropped, other) })
		kept = append(kept, &disk)
		f.byLink[link] = kept
	}
}

func (f *family) disks() (all []Disk) {
	for link, disks := range f.byLink {
		for _, disk := range disks {
			if disk.Links[0] == link {
				all = append(all, *disk)
			}
		}
	}
	return all
}

// contains takes rising lists.
func contains(set, subset []int) bool {
	for len(subset) > 0 {
		if len(set) < len(subset) || set[0] > subset[0] {
			return false
		}
		if set[0] == subset[0] {
			subset = subset[1:]
		}
		set = set[1:]
	}
	return true
}
