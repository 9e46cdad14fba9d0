Route #1: 3
Route #2: 2
Route #3: 1
Route #4: 4
Cost 66
