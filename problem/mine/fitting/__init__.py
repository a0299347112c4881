"""From a log of haul cycles to a scenario, and to the logged shift as a schedule in it."""
