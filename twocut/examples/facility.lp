\ Build whole warehouse halls at five sites, and ship from them to seven towns, a to g.
\ A hall holds 4 or 6 tonnes. north_a is the tonnes shipped from the north site to town a.
\ In the LP the load of three sites happens to fill their halls exactly: the integer rows.
Minimize
 cost: 23 halls_north + 16 halls_east + 16 halls_south + 14 halls_west + 22 halls_centre
  + 6 north_a + 4 north_b + 5 north_c + 3 north_d + north_e + 3 north_f + 3 north_g
  + 5 east_a + 7 east_b + east_c + 2 east_d + 4 east_e + 4 east_f + 2 east_g
  + 8 south_a + 5 south_b + 5 south_c + 5 south_d + 2 south_e + 2 south_f + 4 south_g
  + 5 west_a + west_b + 8 west_c + 6 west_d + 4 west_e + 6 west_f + 6 west_g
  + 4 centre_a + 3 centre_b + 6 centre_c + 4 centre_d + 3 centre_e + 5 centre_f + 4 centre_g
Subject To
 town_a: north_a + east_a + south_a + west_a + centre_a = 4
 town_b: north_b + east_b + south_b + west_b + centre_b = 8
 town_c: north_c + east_c + south_c + west_c + centre_c = 7
 town_d: north_d + east_d + south_d + west_d + centre_d = 5
 town_e: north_e + east_e + south_e + west_e + centre_e = 6
 town_f: north_f + east_f + south_f + west_f + centre_f = 4
 town_g: north_g + east_g + south_g + west_g + centre_g = 7
 north: north_a + north_b + north_c + north_d + north_e + north_f + north_g - 6 halls_north <= 0
 east: east_a + east_b + east_c + east_d + east_e + east_f + east_g - 4 halls_east <= 0
 south: south_a + south_b + south_c + south_d + south_e + south_f + south_g - 4 halls_south <= 0
 west: west_a + west_b + west_c + west_d + west_e + west_f + west_g - 4 halls_west <= 0
 centre: centre_a + centre_b + centre_c + centre_d + centre_e + centre_f + centre_g - 6 halls_centre <= 0
General
 halls_north halls_east halls_south halls_west halls_centre
End
