"""The steps of one trial: opening moves, changes of vehicle, recreate, commit and undo."""
