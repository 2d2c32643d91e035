"""Overview: what Motorlife does, or, with data, what it found."""

from pages.ui import overview, state

if state.workspace().dataset is None:
    overview.welcome()
else:
    overview.summary()
