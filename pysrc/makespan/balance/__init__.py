"""P||Cmax on whole numbers, for every model that needs it."""
