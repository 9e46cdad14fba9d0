# How far exact reaches: proofs and bounds on instances of up to 200 customers.
instance:
  - XML100_1111_01
  - XML100_1143_01
  - XML100_1175_01
  - XML100_1241_01
  - XML100_1273_01
  - XML100_1335_01
  - XML100_1371_01
  - XML100_2133_01
  - XML100_2165_01
  - XML100_2231_01
  - XML100_2263_01
  - XML100_2325_01
  - XML100_2361_01
  - XML100_3123_01
  - XML100_3155_01
  - XML100_3221_01
  - XML100_3253_01
  - XML100_3315_01
  - XML100_3351_01
  - XML100_3374_01
  - X-n101-k25
  - X-n110-k13
  - X-n120-k6
  - X-n129-k18
  - X-n139-k10
  - X-n148-k46
  - X-n157-k13
  - X-n167-k10
  - X-n176-k26
  - X-n186-k15
  - X-n195-k51
seed: 0
budget:
  seconds: 120
methods:
  - pipeline=exact
  - pipeline=exact instance=A,P,pilotto max_vehicles=reference budget.seconds=60
  - >-
    pipeline=exact instance=A034-02f,A039-03f,A048-03f,A065-03f
    max_vehicles=reference budget.seconds=60
