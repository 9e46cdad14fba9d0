Route #1: 3 1
Cost 18.94427191
