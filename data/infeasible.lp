\ The orders need 170 hours, and there are 160. The wood plays no part.
Maximize
 profit: 30 chairs + 80 tables
Subject To
 wood:  chairs + 4 tables <= 200
 hours: 2 chairs + 4 tables <= 160
 chair_orders: chairs >= 45
Bounds
 tables >= 20
End
