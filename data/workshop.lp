\ A workshop's week. The optimum is 2800, with 40 chairs and 20 tables.
Maximize
 profit: 30 chairs + 80 tables + 25 stools
Subject To
 wood:  chairs + 4 tables + stools <= 120
 hours: 2 chairs + 4 tables + 2 stools <= 160
 paint: chairs + tables + stools <= 100
End
