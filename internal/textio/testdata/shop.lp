Maximize
 profit: 20.5 chairs + 50 größe
Subject To
 wood: 3 chairs + 8 größe <= 1250
 sets: chairs - größe >= -90
Bounds
 chairs <= 110
General
 chairs
End
