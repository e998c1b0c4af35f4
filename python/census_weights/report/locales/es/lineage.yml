# lineage.html. Una frase con barra lleva antes el singular y después el plural.
lineage:
  title: Cómo se calcularon los ponderadores
  overview: Todas las etapas
  index: Índice de modelos, pruebas y código
  intro: >-
    Cada etapa lleva a sus modelos, con sus columnas, pruebas y código. Las descripciones de los
    modelos forman parte del código y están en inglés.
  stage: Etapa
  stage_of: Etapa {n} de {total}
  taken: Entrada
  changed: Cambios y hallazgos
  given: Salida
  checks: Pruebas
  lines: Cada línea une una fila con otra que le sirve de insumo. Se omiten las que se deducen de otras.
  not_applicable: Una prueba no aplica si este censo no tiene el insumo o el paso que ella revisa.
  method: El ponderador
  explain: >-
    Estas páginas no contienen microdatos. Quien tenga la base publicada puede seguir un hogar por
    todas las etapas, en cualquier cliente de DuckDB:
  models: Modelos
  parents: Se calcula a partir de
  children: Se usa en
  columns: Columnas
  published: En la base publicada
  grain: "{table} tiene una fila por {key}."
  one_row: "{table} tiene una sola fila como máximo."
  test_rows: La prueba se supera si su consulta no devuelve filas.
  formula: fórmula
  empty: "Vacíos o no entregados en este censo: {n}"
  no_file: Este censo no tiene ese archivo.
  trail:
    of_person: "Su valor para cada persona es:"
    of_household: "Su valor para cada hogar es:"
    values: De la estimación a los registros
    weights: Las fórmulas de sus ponderadores y errores
    files: Los archivos que se leyeron
  origin:
    older: Esta publicación es de una versión que no guardaba el SQL ejecutado.
    lost: >-
      El archivo lineage.json, en el que esta publicación guardó el SQL ejecutado, falta o fue
      modificado.
  instead: >-
    Las cifras y los resultados de las pruebas son los de la publicación. Los modelos, las líneas y
    el código son los de la versión instalada, sin compilar, y pueden diferir. Vuelva a generarla
    para guardar el SQL.
  installed: Esta es la versión instalada, no un registro de lo que generó esta publicación.
  code:
    sql: SQL ejecutado
    python: Python ejecutado
    template: Plantilla de la que se compiló
    source: Código fuente
    not_compiled: No se había compilado al escribirse la publicación, por lo que se muestra su plantilla.
  uses: {macro: "Macros:", module: "Importa:"}
  all: {indicator: Indicadores, macro: Macros, module: Módulos de Python}
  kinds:
    indicator: Indicador
    sliced_table: Tabla
    model: Modelo
    seed: Tabla fija
    source: Fuente
    test: Prueba
    exposure: Producto
    macro: Macro
    module: Módulo de Python
    table: Tabla
    view: Vista
    python_view: Vista
    on_workers: Tabla calculada en un clúster
    ephemeral: Subconsulta
  tally:
    pass: superada|superadas
    warn: advertencia|advertencias
    fail: fallida|fallidas
    not_applicable: no aplica|no aplican

  stages:
    staging:
      name: Insumos
      does: Lee y valida los archivos
      how: >-
        Se valida la configuración. Cada archivo se lee, se valida y recibe su código de
        verificación. Las personas se unen a sus hogares.
    benchmarks:
      name: Totales poblacionales
      does: Fija la población de referencia
      how: >-
        Las cifras independientes de población se llevan a un solo cuadro por departamento, sexo y
        edad, del que se suman los totales de control.
    propensity:
      name: Ajuste por no respuesta
      does: Pondera por la propensión a responder
      how: >-
        Cada hogar recibe una probabilidad φ de haber sido censado y el ponderador d = 1/φ, recortado
        en un máximo. Luego, un factor acerca cada localidad a su propio conteo de hogares. Las
        unidades de inclusión forzosa conservan el valor 1.
    controls:
      name: Totales de control
      does: Define las restricciones
      how: >-
        Los totales poblacionales se convierten en celdas, agrupando las edades con pocos casos, y
        cada control adicional agrega los suyos. Se calcula el aporte x de cada hogar a cada total.
    calibration:
      name: Calibración
      does: Ajusta los ponderadores a los totales
      how: >-
        Se buscan los factores g más cercanos a 1 que cumplen todos los totales dentro de los
        límites. El ponderador final es d × factor de localidad × g, y un redondeo aleatorio con
        semilla da además un ponderador entero.
    variance:
      name: Varianza
      does: Prepara los errores estándar
      how: >-
        Se calculan una sola vez los componentes de la varianza comunes a todas las variables: los
        estratos, las matrices de la calibración y el error de las propensiones estimadas.
    estimation:
      name: Estimaciones
      does: Calcula totales, medias e intervalos
      how: >-
        Los ponderadores se unen a las personas y los hogares. Cada indicador se estima por dominio,
        con su error estándar, su intervalo de confianza y su nivel de calidad.
    diagnosis:
      name: Diagnóstico
      does: Evalúa los ponderadores sin alterarlos
      how: >-
        Los ponderadores se contrastan con fuentes externas, con los supuestos del propio método y
        con estimadores alternativos.
    quality:
      name: Calidad
      does: Resume los ponderadores
      how: Se describen los ponderadores en cada etapa y se listan los segmentos atípicos.
    labels:
      name: Etiquetas
      does: Da nombre a variables y códigos
      how: Las etiquetas de census.yml se superponen a las que traen los archivos de entrada.
    release:
      name: Publicación
      does: Exige superar las pruebas obligatorias
      how: >-
        Se registra el resultado de cada prueba. Las tablas, las macros de estimación y los códigos
        de verificación se escriben aparte, y luego reemplazan la publicación anterior.
    coverage:
      name: Cobertura
      does: Estima la población con una encuesta
      how: >-
        Una encuesta poscensal de personas da las probabilidades de ser censado y de serlo
        correctamente. Cada persona censada representa la segunda dividida por la primera.
    matching:
      name: Cotejo
      does: Enlaza listas con el censo, antes de ponderar
      how: >-
        census-weights match busca en el censo a las personas de la encuesta y del registro, y a las
        censadas dos veces. La ponderación comprueba que esos enlaces provienen de los archivos que
        lee.

  counts:
    person_rows: registro de persona|registros de personas
    files: archivo en total|archivos en total
    administrative: registro administrativo apartado|registros administrativos apartados
    left_out: registro excluido por filtro|registros excluidos por filtro
    imputed: persona con edad o sexo imputado|personas con edad o sexo imputado
    persons: persona|personas
    households: hogar|hogares
    segments: segmento|segmentos
    from_table: fila en el archivo de población|filas en el archivo de población
    from_margins: fila de totales marginales|filas de totales marginales
    from_projection: fila de base y componentes|filas de base y componentes
    from_combined_census: registro censal o administrativo|registros censales y administrativos
    above_count: persona más que las censadas|personas más que las censadas
    below_count: persona menos que las censadas|personas menos que las censadas
    population: habitante|habitantes
    benchmarks: total por sexo y edad|totales por sexo y edad
    pooled: segmento agrupado|segmentos agrupados
    capped: segmento con recorte|segmentos con recorte
    localities: localidad ajustada|localidades ajustadas
    certainty: de inclusión forzosa
    weighted_persons: persona ponderada|personas ponderadas
    weighted_households: hogar particular|hogares particulares
    other_dwellings: no particular|no particulares
    further_totals: total adicional|totales adicionales
    merged: celda de edades agrupadas|celdas de edades agrupadas
    totals: total de control|totales de control
    added: persona agregada|personas agregadas
    removed: persona descontada|personas descontadas
    under_one: ponderador menor que 1|ponderadores menores que 1
    at_bound: ponderador en un límite|ponderadores en un límite
    weights: ponderador de hogar|ponderadores de hogar
    lonely: estrato de un solo hogar|estratos de un solo hogar
    strata: estrato de varianza|estratos de varianza
    indicators: indicador|indicadores
    withheld: no publicable|no publicables
    estimates: media o proporción|medias y proporciones
    survey_domains: dominio de la encuesta|dominios de la encuesta
    survey_misses: fuera del intervalo de la encuesta
    estimators: estimador comparado|estimadores comparados
    traits: característica evaluada|características evaluadas
    outliers: segmento atípico o con recorte|segmentos atípicos o con recorte
    summaries: resumen por etapa y área|resúmenes por etapa y área
    column_labels: etiqueta de variable|etiquetas de variables
    value_labels: etiqueta de valor|etiquetas de valores
    passed: prueba superada|pruebas superadas
    warnings: advertencia|advertencias
    tables: tabla|tablas
    rows: fila|filas
    erroneous: registro erróneo|registros erróneos
    omitted: persona omitida|personas omitidas
    checked: registro censal revisado|registros censales revisados
    surveyed: persona encuestada|personas encuestadas
    from_survey: persona encuestada|personas encuestadas
    links: persona hallada en el censo|personas halladas en el censo
    pending: par por revisar|pares por revisar
    repeated: persona censada dos veces|personas censadas dos veces
    to_match: registro comparado|registros comparados
