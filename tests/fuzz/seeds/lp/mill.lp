\Problem name: mill
\Row limits are the bounds of the columns: Rg*
Maximize
 obj: 5 x + 4e0 y[1,2] - z + 3
Subject To
 a: x + 2 * z - Rg1 = 0
 -1 <= x - y[1,2] <= 8
 c: z >= x
Lazy Constraints
 x + z =< 1e30
Bounds
 1 <= Rg1 <= 2
 z free
 -inf <= x <= 4
Generals
 x
Binaries
 y[1,2]
Semi-Continuous
 z
PWLObj
 z: (0, -1) (1, 0) (2, -3)
End
