"""The auditor's two pages: `report.html` and `lineage.html`."""
