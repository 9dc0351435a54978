"""What every model shares: errors, numbers, instances, schedules and the search. Knows no model."""
