"""The page that `cartonx app` serves. `desk` is all that the user has entered, and `pages` only shows it."""
