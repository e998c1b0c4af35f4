"""The segments' polygons: their coordinates and their borders."""
