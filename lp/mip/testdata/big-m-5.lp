\ gomory: upper R0_upper "R0"
Maximize
 obj: + 2 C0 + C1 - C2 + 0 C3 - 2 C4 + 10 C5 + 14 C6
Subject To
 R0: - 4 C0 + 2 C1 + 3 C2 >= -0.5
 R0_upper: - 4 C0 + 2 C1 + 3 C2 <= 4.5
 R1: + 3 C1 + C2 - 1000000 C3 <= 2
 R2: + 3 C0 - 1000000 C4 <= -1
 R3: - C0 + C2 + 1000000 C4 <= 1000004
 R4: + 2 C1 + 2 C2 - 1000000 C5 <= -2
 R5: - C1 + C2 + 1000000 C5 <= 1000006
 R6: - 1000000 C6 <= 1
Bounds
 C1 >= -4
 -2 <= C2 <= 5
 0 <= C3 <= 1
 0 <= C4 <= 1
 0 <= C5 <= 1
 0 <= C6 <= 1
General
 C0 C1 C2 C3 C4 C5 C6
End
