"""A place is its department and its code: offices number areas anew in each department."""

AREAS = ("section_id", "segment_id", "locality_id")
