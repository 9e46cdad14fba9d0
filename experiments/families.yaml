# auto beside the best peers, on the families other than set X.
budget:
  per_customer: 0.024
methods:
  - >-
    pipeline=auto,ails2,hygese
    instance=Golden_7,Golden_9,Golden_13,Golden_19,Li_25,tai150a,tai385,ORTEC-n242-k12,ORTEC-n455-k41,Loggi-n401-k23,Loggi-n601-k42
  - >-
    pipeline=auto,ails2
    instance=XL-n1048-k237,XL-n1281-k29,XL-n1701-k562,XL-n2261-k54,XL-n2634-k17,XL-n3408-k524,XL-n4340-k148,XL-n6034-k61
