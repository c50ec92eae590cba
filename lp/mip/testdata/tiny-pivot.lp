Minimize
 obj: 5 a - b
Subject To
 p: a + s = 1
 q: b + t = 1
 r: 3.4924596548080444 a + 1.1641532182693481e-07 b = 3.492459421977401
Binary
 a b s t
End
