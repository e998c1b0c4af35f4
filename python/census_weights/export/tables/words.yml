en:
  total: Total
  not_stated: Not stated
  person: Persons
  household: Households
  title: "{unit} by {variables}"
  and: and
  counted: "{unit}, weighted"
  subset: "Only where: {subset}"
  contents: Contents
  notes: Notes
  contents_headings: [Table, Title]
  notes_headings: [Subject, Note]
  census: Census
  quality: Quality
  release: Release
  source: "Release of {release_date}. Weights {release_checksum}, database sha256:{database}"
  edition: "Built on {time:%Y-%m-%d} at {time:%H:%M} UTC. SHA-256 of its database: {database}. Of its weights: {weights}."
  exact: Exact figures
  exact_by: The figures by {variables} alone, and their totals, carry no noise.
  exact_total: The total of the census carries no noise.
  percent: {row: Percent of the row's total, column: Percent of the column's total, total: Percent of the total}
  percent_footer: Percentages are computed from the published figures, so they may not add up to 100. The marks are those of the figures.
  band: "{mark}: {name} (CV {range})"
  under: under {high:g}%
  between: "{low:g}% to {high:g}%"
  over: "{low:g}% or more"
  footer: Figures carry a little random noise to protect confidentiality, so they may not add up to their totals.
  names:
    department: Department
    section_id: Section
    segment_id: Segment
    locality_id: Locality
    segment_type: Type of segment
    sex: Sex
    age: Age
    household_size: Household size
  codes: {"true": "Yes", "false": "No", male: Male, female: Female}
  bands:
    excellent: excellent
    very_good: very good
    good: good
    acceptable: acceptable
    use_with_caution: use with caution
    do_not_publish: too imprecise to use
  method:
    Weighting: The figures are estimates. Each household is weighted to make up for those that the census missed.
    Protection: >-
      The cell-key method protects confidentiality. The number of records in each cell is changed by
      a small random amount, which averages zero, and is then multiplied by the cell's mean weight
      and rounded. The same records get the same figure in every table.
    Small figures: >-
      No figure rests on a count of 1 or 2. A cell in which nobody was counted is 0, but a 0 may
      also stand for a few records. Rows and columns in which every figure is 0 are left out.
    Totals: >-
      Each total is protected on its own, so cells may not add up to it. Use the published total,
      which is more precise than the sum of its cells.
    Quality marks: >-
      The mark is a band of the coefficient of variation (CV) that is typical of a figure of that
      size in its area, noise included. It depends on the published figure and on how hard the area
      was to count, and leaves out bias.

es:
  total: Total
  not_stated: Sin dato
  person: Personas
  household: Hogares
  title: "{unit} por {variables}"
  and: "y"
  counted: "{unit}, cifras ponderadas"
  subset: "Solo si: {subset}"
  contents: Índice
  notes: Notas
  contents_headings: [Cuadro, Título]
  notes_headings: [Tema, Nota]
  census: Censo
  quality: Calidad
  release: Versión
  source: "Versión del {release_date}. Pesos {release_checksum}, base de datos sha256:{database}"
  edition: "Generada el {time:%Y-%m-%d} a las {time:%H:%M} UTC. SHA-256 de su base de datos: {database}. De sus pesos: {weights}."
  exact: Cifras exactas
  exact_by: Las cifras clasificadas solo por {variables}, y sus totales, no llevan ruido.
  exact_total: El total del censo no lleva ruido.
  percent: {row: Porcentaje del total de la fila, column: Porcentaje del total de la columna, total: Porcentaje del total}
  percent_footer: Los porcentajes se calculan con las cifras publicadas, y pueden no sumar 100. Las marcas son las de esas cifras.
  band: "{mark}: {name} (CV {range})"
  under: menor de {high:g}%
  between: de {low:g}% a {high:g}%
  over: de {low:g}% o más
  footer: Las cifras llevan un pequeño ruido aleatorio que protege la confidencialidad, y pueden no sumar sus totales.
  names:
    department: Departamento
    section_id: Sección
    segment_id: Segmento
    locality_id: Localidad
    segment_type: Tipo de segmento
    sex: Sexo
    age: Edad
    household_size: Tamaño del hogar
  codes: {"true": Sí, "false": "No", male: Hombre, female: Mujer}
  bands:
    excellent: excelente
    very_good: muy buena
    good: buena
    acceptable: aceptable
    use_with_caution: usar con precaución
    do_not_publish: demasiado imprecisa
  method:
    Ponderación: Las cifras son estimaciones. Cada hogar se pondera para compensar los que el censo omitió.
    Protección: >-
      El método de la clave de celda protege la confidencialidad. El número de registros de cada
      celda se altera en una pequeña cantidad aleatoria, de media cero, y luego se multiplica por el
      peso medio de la celda y se redondea. Los mismos registros dan la misma cifra en todos los cuadros.
    Cifras pequeñas: >-
      Ninguna cifra se basa en un recuento de 1 o 2. Una celda en la que no se censó a nadie vale 0,
      pero un 0 también puede corresponder a unos pocos registros. Se omiten las filas y columnas
      en que todas las cifras son 0.
    Totales: >-
      Cada total se protege por separado, por lo que las celdas pueden no sumarlo. Use el total
      publicado, que es más preciso que la suma de sus celdas.
    Marcas de calidad: >-
      La marca es el tramo del coeficiente de variación (CV) típico de una cifra de ese tamaño
      en su área, incluido el ruido. Depende de la cifra publicada y de lo difícil que fue censar el
      área, y no incluye el sesgo.
