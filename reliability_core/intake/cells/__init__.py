"""What a single cell says: a number, a date, a unit, a word of the trade or a header."""
