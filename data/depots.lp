\ Which depots to open, and which serves each town. A depot serves only as far as it is open,
\ so each of the rows 'via' is a variable upper bound.
Minimize
 cost: 30 north + 34 east + 28 south + 32 west
  + 19 ash_north + 23 ash_east + 10 ash_south + 29 ash_west
  + 34 elm_north + 13 elm_east + 9 elm_south + 8 elm_west
  + 5 fir_north + 29 fir_east + 39 fir_south + 22 fir_west
  + 7 oak_north + 18 oak_east + 37 oak_south + 38 oak_west
  + 27 yew_north + 21 yew_east + 15 yew_south + 10 yew_west
  + 20 box_north + 17 box_east + 5 box_south + 20 box_west
Subject To
 serve_ash: ash_north + ash_east + ash_south + ash_west = 1
 serve_elm: elm_north + elm_east + elm_south + elm_west = 1
 serve_fir: fir_north + fir_east + fir_south + fir_west = 1
 serve_oak: oak_north + oak_east + oak_south + oak_west = 1
 serve_yew: yew_north + yew_east + yew_south + yew_west = 1
 serve_box: box_north + box_east + box_south + box_west = 1
 ash_via_north: ash_north - north <= 0
 ash_via_east: ash_east - east <= 0
 ash_via_south: ash_south - south <= 0
 ash_via_west: ash_west - west <= 0
 elm_via_north: elm_north - north <= 0
 elm_via_east: elm_east - east <= 0
 elm_via_south: elm_south - south <= 0
 elm_via_west: elm_west - west <= 0
 fir_via_north: fir_north - north <= 0
 fir_via_east: fir_east - east <= 0
 fir_via_south: fir_south - south <= 0
 fir_via_west: fir_west - west <= 0
 oak_via_north: oak_north - north <= 0
 oak_via_east: oak_east - east <= 0
 oak_via_south: oak_south - south <= 0
 oak_via_west: oak_west - west <= 0
 yew_via_north: yew_north - north <= 0
 yew_via_east: yew_east - east <= 0
 yew_via_south: yew_south - south <= 0
 yew_via_west: yew_west - west <= 0
 box_via_north: box_north - north <= 0
 box_via_east: box_east - east <= 0
 box_via_south: box_south - south <= 0
 box_via_west: box_west - west <= 0
End
