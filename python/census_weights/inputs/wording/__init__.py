"""How offices word headings, codes, ages and units, in any language."""
