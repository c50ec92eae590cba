Maximize
 obj: + C0 + 6 C1 - 9 C2 - 4 C3 + 12 C4 + 20 C5
Subject To
 R0: + 2.5 C0 + 1.5 C2 - 6 C3 = 11.5
 R1: + 3 C1 + C2 - 1000000 C4 <= 3
 R2: - C1 + C2 + 1000000 C4 <= 1000001
 R3: + 2 C0 + C1 - 1000000 C5 <= 1
 R4: - C0 + C1 + 1000000 C5 <= 1000005
Bounds
 C1 >= -4
 -4 <= C2 <= 8
 0 <= C3 <= 1
 0 <= C4 <= 1
 0 <= C5 <= 1
General
 C0 C1 C3 C4 C5
End
