"""Writes small censuses by hand, a department per case."""

from harness import write_census

M, F = ("male", 30), ("female", 30)


class SmallCensus:
    def __init__(self):
        self.households, self.persons, self.benchmarks = [], [], []

    def add(self, department, *members, times=1, segment_id="1", **columns):
        """Add `times` households with these (sex, age) members."""
        for _ in range(times):
            key = f"h{len(self.households):05}"
            self.households.append(
                {"household_id": key, "department": department, "segment_id": segment_id, **columns}
            )
            self.persons += [{"household_id": key, "sex": sex, "age": age} for sex, age in members]

    def add_segment(self, department, segment_id, web, linked, field, **columns):
        """Add one-man households with these fieldwork counts."""
        common = {"segment_id": segment_id, **columns}
        self.add(department, M, times=linked, mode="CAWI", linked="true", **common)
        self.add(department, M, times=web - linked, mode="CAWI", linked="false", **common)
        self.add(department, M, times=field, mode="CAPI", **common)

    def benchmark(self, department, populations):
        self.benchmarks += [
            {"department": department, "sex": sex, "age": age, "population": population}
            for (sex, age), population in populations.items()
        ]

    def write(self, directory, settings, **inputs):
        tables = {"households": self.households, "persons": self.persons}
        return write_census(directory, settings, benchmarks=self.benchmarks, **tables, **inputs)
