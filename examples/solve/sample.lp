\ A workshop plans its week: how much of each product to make, and which of
\ two machines to rent. Wardrobes are worth setting up only for four or more.
Maximize
  profit: 23 chairs + 61 tables + 37 shelves + 118 wardrobes - 240 rent_saw - 310 rent_lathe
Subject To
  wood:  3 chairs + 9 tables + 6 shelves + 17 wardrobes <= 410
  labor: 2 chairs + 4 tables + 2 shelves +  7 wardrobes <= 181
  saw:   tables + shelves + 2 wardrobes - 45 rent_saw <= 0
  lathe: chairs + 2 tables - 70 rent_lathe <= 0
  sets:  chairs - 4 tables >= 0
Bounds
  shelves <= 25
  4 <= wardrobes <= 9
General
  chairs tables shelves wardrobes
Binary
  rent_saw rent_lathe
Semi-Continuous
  wardrobes
End
