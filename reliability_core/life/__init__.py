"""Life data, the laws, their estimators, bounds and goodness of fit."""
