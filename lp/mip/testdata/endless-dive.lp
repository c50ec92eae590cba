Minimize
 obj: + 2 C0 - 5 C1 + 3 C2 - 5 C3 - 2 C4 + 2 C5
Subject To
 R0: - 2 C1 + 3 C2 - 2 C4 + 0.5 C5 = 7
 R1: C5 = 1 -> - C0 + C5 = 0
 R2: C5 = 0 -> + C3 >= 3
Bounds
 C0 free
 1 <= C1 <= 100000000
 -100000 <= C2 <= 100000000
 -3 <= C3 <= 100000000
 0 <= C5 <= 1
General
 C0 C1 C2 C4 C5
End
