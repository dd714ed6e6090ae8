# The same network as triangle.json
Creator "an editor"
graph [
  directed 0
  edge [
    id "north"
    source 1
    target 2
    cost 0.9
    dist 400
    capacity 100
    vulnerable 0
    existing 1
    groups "duct"
    groups "river"
    max_paths 2
    type "land"
    graphics [ Line [ point [ x 1 y 2 ] ] ]
  ]
  node [ id 1 label "K&#246;ln" Longitude 6.96 Latitude 50.94 terminal 1 country "DE" ]
  node [ id 2 label "Paris, &quot;Nord&quot;" lon 2.35 lat 48.86 ]
  node [ id 3 lon 4.35 lat 50.85 ]
  edge [ source 2 target 3 cost 12 dist NAN ]
  edge [ source 3 target 2 cost 1.E3 groups "_networkx_list_start" groups "river" ]
]
