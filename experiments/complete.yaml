# auto beside its peers, on pairs, on trips with release times, and on groups.
budget:
  per_customer: 0.024
methods:
  - >-
    pipeline=auto,commiv,vroom,pyvrp
    instance=lc101,lc1_2_1,lc1_6_9,lc2_2_5,lc2_8_2,lr1_10_2,lr1_4_7,lr207,lr2_6_7,lrc1_10_10,lrc1_4_1,lrc202,lrc2_6_1
  - >-
    pipeline=auto,pyvrp
    instance=C202R0.75,C2_2_01R0.5,C2_2_08R0.5,R205R0.75,R210R0.25,R2_2_06R0.25,RC201R0.5,RC208R0.5,RC2_2_04R0.5,RC2_2_08R0.75,GV-G-n262-k25-C88-V9,GV-M-n101-k10-C34-V4,GV-M-n151-k12-C51-V4,GV-L-760-C153-R5,GV-L-960-C193-R5
