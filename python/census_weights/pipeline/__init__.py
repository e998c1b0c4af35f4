"""What the dbt Python models call: it moves tables to and from the pure functions."""
