\ Load a relief lorry with whole crates, within its weight, volume and budget,
\ and with a limit on the crates of each of four kinds.
\ The LP takes exactly 1 crate of rice and 3 of radios, and four other goods in halves.
Maximize
 worth: 21 rice + 17 beans + 19 oil + 7 tents + 23 blankets + 17 stoves + 21 pumps + 14 filters + 22 tanks + 22 radios + 18 lamps + 20 batteries
Subject To
 weight: 7 rice + 3 beans + 6 oil + 2 tents + 8 blankets + 4 stoves + 7 pumps + 3 filters + 6 tanks + 4 radios + 8 lamps + 8 batteries <= 53
 volume: 8 rice + 5 beans + 3 oil + 2 tents + 3 blankets + 5 stoves + 8 pumps + 2 filters + 2 tanks + 4 radios + 8 lamps + 2 batteries <= 42
 budget: 4 rice + 8 beans + 9 oil + 3 tents + 6 blankets + 3 stoves + 2 pumps + 5 filters + 9 tanks + 7 radios + 2 lamps + 7 batteries <= 53
 food: rice + beans + oil <= 2
 shelter: tents + blankets + stoves <= 4
 water: pumps + filters + tanks <= 2
 power: radios + lamps + batteries <= 3
General
 rice beans oil tents blankets stoves pumps filters tanks radios lamps batteries
End
