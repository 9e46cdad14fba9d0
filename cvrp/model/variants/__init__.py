"""Problems beyond the textbook one: time windows, fleets, depots, pickups, skills and prizes."""
