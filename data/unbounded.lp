\ Nothing limits what is bought and sold again at a profit.
Maximize
 profit: 5 sell - 4 buy
Subject To
 stock: sell - buy <= 10
End
