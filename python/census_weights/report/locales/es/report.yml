# El informe en español, con las claves de en/report.yml.
thousands: "."
decimal: ","
percent: "{value}\u00a0%"
range: "{low} a {high}"
title: Informe de ponderación
untitled: Censo
released: "Publicado el {when} UTC con census-weights {version}. Huella de los ponderadores:"
table: Cuadro
figure: Gráfico
source: "Fuente:"
see: Véase la sección {n}.
cut: Se muestran las primeras {n} de {total} filas.
is_so: Sí
is_not_so: "No"
missing_value: (sin dato)
one_department: Departamento {name}
some_departments: Departamentos con polígonos
method: "Método:"
disclosure: >-
  Este informe contiene solo agregados. Omite las cifras de menos de {households} hogares o
  {persons} personas y las estimaciones no aptas para publicar. No sustituye el control de
  confidencialidad de la oficina.

verdict:
  passed: La publicación supera todos los controles.
  attention: "La publicación supera todos los controles obligatorios. Puntos que requieren atención: {n}."
  failed: La publicación no supera la verificación. No debe usarse.
  evidence: >-
    Al generarla se superaron las {tests} pruebas obligatorias. Verificada de nuevo para este
    informe, sus huellas coinciden, todos los ponderadores respetan sus cotas y las personas
    ponderadas reproducen los totales de control en las {cells} celdas de calibración.
  broken: "Fue modificada o dañada después de publicarse. No se cumple lo siguiente:"

headline:
  enumerated: Personas censadas
  population: Población ponderada
  omission: Omisión neta
  households: Hogares ponderados

attention:
  no_segment_is_capped: >-
    Segmentos con el ponderador de no respuesta truncado en el tope: {capped} de {segments}. Siguen
    subestimados; revise sus conteos de campo.
  no_calibration_bound_binds: >-
    Hogares situados en una cota de la calibración: {at_lower} en una inferior y {at_upper} en una
    superior, de {households}. Los totales de control se cumplen igualmente; revise los de sus celdas.
  integer_weights_reproduce_benchmarks: >-
    Los ponderadores enteros no reproducen el total de un departamento o de una celda
    ({missed_cells} de {cells} celdas). Use el ponderador sin redondear si necesita totales exactos.
  localities_meet_their_targets: >-
    De {localities} localidades con total de control, {bounded} no lo alcanzan porque su factor está
    en una cota y {empty} no tienen hogares censados. Revise sus conteos y códigos.
  few_cells_are_merged: >-
    Las celdas de edad agrupadas reúnen más del {limit} de la población en {n} de {departments}
    departamentos, sobre todo en {names}. Dentro de esas celdas no se controlan las edades simples.
  kish_effect_is_low: >-
    El efecto de Kish de los ponderadores supera {limit} en {n} de {departments} departamentos, sobre
    todo en {names}. Ponderadores tan desiguales
    restan precisión; revise los segmentos atípicos.
  omission_agrees_with_survey: >-
    La omisión implícita en los ponderadores finales queda fuera del intervalo de la encuesta de
    cobertura en {final} de {compared} dominios; solo por azar serían alrededor de {chance}.
  stage_one: La primera etapa queda fuera en {n}.
  administrative: Los registros administrativos quedan fuera en {n}.
  among: "Compruebe si hay un patrón en: {names}."
  weak_estimates: >-
    Medias y proporciones no aptas para publicar: {n} de {total}. Son demasiado imprecisas, valen cero
    o se basan en un solo hogar.
  other: "Este control dio una advertencia (hallazgos: {n}): «{claim}»"

sections:
  attention: Qué requiere atención
  contents: En este informe
  survey: La omisión frente a la encuesta de cobertura
  stage_one: "Primera etapa: omisión por segmento"
  poverty: Omisión, territorio y pobreza
  calibration: "Segunda etapa: calibración"
  impact: Qué cambia al ponderar
  estimates: Las estimaciones y su calidad
  estimators: Comparación de estimadores
  merged: Celdas de edad agrupadas
  segments: Segmentos agrupados, truncados y atípicos
  localities: Factores de localidad
  checks: Pruebas y verificación
  settings: Configuración
  inputs: Insumos y huellas

intro:
  method: >-
    Cada hogar tiene un único ponderador, que comparten sus integrantes. Es el producto de un
    ponderador de no respuesta de su segmento, un factor de su localidad y un factor de calibración
    g, que hace coincidir la población ponderada con los totales de control por departamento, sexo y
    edad.
  lineage: La fórmula y el código de cada paso están, en inglés, en
  survey: >-
    La encuesta mide la omisión con independencia de los ponderadores. La omisión implícita en los
    ponderadores finales cae dentro de su intervalo al {confidence} en {inside} de {total} dominios.
  stage_one: >-
    De {segments} segmentos, {pooled} usan una tasa agrupada y {capped} tienen el ponderador truncado
    en el tope.
  omission: >-
    Según la primera etapa se omitió el {rate} de los hogares. La varianza de los ponderadores V(w)
    es {variance}.
  poverty: >-
    Cuando la omisión depende de las condiciones de vida, el censo sin ponderar las distorsiona,
    además de subestimar la población. Estas cifras comparan segmentos, no hogares.
  calibration: >-
    La calibración modifica los ponderadores lo menos posible, según la distancia {distance}, hasta
    reproducir los totales de control en {cells} celdas de departamento, sexo y edad. Los totales
    provienen {source}.
  certainty: >-
    Las unidades de inclusión forzosa ({n}) conservan el ponderador 1 y no figuran en los gráficos de
    g ni de ponderadores.
  impact: >-
    Cada indicador antes y después de ponderar, como en el cuadro 1 de Ferreira y Goyeneche. Si la
    última columna supera la proporción censada, el rasgo es más frecuente en la población omitida.
    Ambas son comparables solo si el indicador tiene valor para toda la población.
  estimates: >-
    Los intervalos al {confidence} tienen en cuenta la calibración y las tasas de respuesta
    estimadas. No incluyen el sesgo ni el error de los totales de control. La calidad depende del
    coeficiente de variación (CV):
  estimators: >-
    El estimador por probabilidad inversa depende solo del modelo de respuesta, y el basado en el
    modelo, solo de la edad y el sexo. Al doblemente robusto le basta con que uno de los dos sea
    correcto. Con la distancia lineal coincide con la estimación publicada, salvo que actúe una cota.
  merged: >-
    Las edades con pocos hogares, o con un total de control inverosímil, se calibran junto con las
    contiguas. Hay {n} celdas agrupadas de {total}, con el {share} de la población.
  pools: >-
    Un segmento con menos de {least} hogares web, o sin ninguno vinculado, toma la tasa de
    vinculación de la menor agrupación a su alrededor que tenga suficientes.
  localities: >-
    Antes de calibrar, los ponderadores de cada localidad se ajustan hacia un conteo independiente de
    sus hogares. Localidades con ese conteo: {localities}. Factores en una cota: {bounded}.
  checks: >-
    Solo se publica si se superan todas las pruebas obligatorias. Las advertencias quedan a juicio
    del equipo de metodología. Las pruebas de insumos o pasos que este censo no usa figuran como
    superadas.
  settings: >-
    La configuración vigente, con los nombres de census.yml. En negrita, lo que difiere del valor por
    defecto. De las opciones de lectura de insumos se listan solo las indicadas expresamente.
  inputs: >-
    Una huella SHA-256 identifica el contenido exacto de un archivo. El comando census-weights verify
    las compara con los archivos disponibles.

model:
  dual_system: >-
    La probabilidad de ser censado en un segmento se estima con la proporción de sus hogares web a
    los que también llegó un censista (modelo de sistema dual). Su inversa es el ponderador de no
    respuesta.
  linkage_rate: >-
    Como probabilidad de ser censado en un segmento se toma la proporción de sus hogares web a los
    que también llegó un censista. Su inversa es el ponderador de no respuesta.
  none: >-
    Este censo no tiene modelo de respuesta: todos los ponderadores de no respuesta valen 1, y queda
    sin corregir la omisión que no expliquen el sexo, la edad y el departamento.
  external: Los ponderadores de no respuesta provienen de tasas de omisión medidas fuera del censo.
  hot_deck: Cada hogar ausente se representa con un donante elegido al azar (hot-deck).
  localized_hot_deck: >-
    Cada hogar ausente se representa con un donante cercano que también fue difícil de contactar
    (hot-deck localizado).
distance: {linear: lineal, raking: multiplicativa (raking), logit: logit}
benchmarks:
  table: de un cuadro de población
  combined_census: del censo combinado con registros administrativos
  projection: de una proyección por componentes
  margins: de totales departamentales ajustados a un cuadro nacional por sexo y edad

figures:
  survey:
    title: Omisión de personas por dominio, frente a la encuesta
    note: >-
      La barra es el intervalo al {confidence} de la encuesta y el trazo, su estimación. Cada marca
      es 1 − personas censadas / estimadas. Se dibujan hasta 8 dominios de 30 valores.
  segment_omission:
    title: Omisión de hogares en los segmentos de cada departamento
    note: >-
      Las cajas abarcan la mitad central de los segmentos y las líneas, del percentil 5 al 95. Se
      dibujan hasta 40 departamentos de cinco o más segmentos, de mayor a menor mediana.
  maps:
    title: Mapas por segmento
    note: >-
      Los segmentos en gris no tienen dato o tienen menos de {households} hogares. El color más
      oscuro empieza en el percentil 98.
  poverty:
    title: Omisión y pobreza de los segmentos
    note: Cada punto es un segmento.
  ages:
    title: Población por edad y fuente
    note: >-
      Los paneles inferiores dan la brecha relativa de cada fuente con el total de control, por
      quinquenio de edad. La calibración la cierra. No se dibujan el grupo abierto ni los conteos muy
      pequeños.
  g_factors:
    title: Factores de calibración
    note: >-
      Con g = 1 la calibración no altera el ponderador. Las barras miden 0,01; no se dibujan las de
      menos de {households} hogares.
  g_by_age:
    title: Factores de calibración según la edad de los integrantes del hogar
    note: Las cajas abarcan la mitad central de las personas y las líneas, del percentil 5 al 95.
  density:
    title: Ponderadores de la primera etapa y ponderadores finales
    note: >-
      La distancia a la recta se debe al factor de localidad y a la calibración. No se dibujan las
      casillas de menos de {households} hogares.
  domain:
    title: "Estimaciones por dominio: {domain}"
    note: >-
      Medias o proporciones con su intervalo al {confidence}, para los 12 primeros indicadores; cada
      panel tiene su escala. Una fila vacía es una estimación reservada.
  estimators:
    title: Distancia de cada estimador a la estimación publicada
    note: La barra es el intervalo al {confidence} de la estimación nacional publicada.

axis:
  persons_omitted: Personas omitidas
  omission: Hogares omitidos
  segment_omission: Hogares omitidos en el segmento
  age: Edad
  persons_per_year: Personas por año de edad
  against_benchmark: Brecha con el total
  g_factor: Factor de calibración g
  stage_one_weight: Ponderador de la primera etapa (no respuesta)
  final_weight: Ponderador final
  from_published: Diferencia relativa con la estimación publicada

series:
  survey: Encuesta de cobertura
  stage_one: Primera etapa
  final: Ponderadores finales
  administrative: Registros administrativos
  overall: Todos los hogares del área
  line: "Mínimos cuadrados: pendiente {slope}; correlación {correlation}"
  enumerated: Censada
  adjusted: Tras la primera etapa
  benchmark: Total de control
  combined: Censada y de registros
  unchanged: Ponderador sin cambio
  published_interval: Intervalo publicado

tables:
  covariates: Omisión de los segmentos según cada covariable
  poverty_model: Modelo de Fay–Herriot para la pobreza
  stages: Ponderadores de los hogares en cada etapa
  departments: Calibración por departamento
  impact: Indicadores antes y después de ponderar
  national: Estimaciones nacionales
  bands: Cantidad de medias y proporciones en cada nivel de calidad
  estimators: Medias y proporciones nacionales según cada estimador
  merged: Celdas agrupadas, de mayor a menor
  pools: Origen de las tasas de vinculación de los segmentos
  outliers: Segmentos truncados y atípicos
  localities: Factores de localidad, primero los acotados y los más alejados de 1
  tests: Pruebas de dbt de esta ejecución
  verify: Verificación de la publicación al generar este informe
  inputs: Archivos de entrada y sus huellas SHA-256

notes:
  covariates: Una recta de mínimos cuadrados por covariable. Los valores p suponen segmentos independientes.
  stages: "{n} hogares. El efecto de Kish es n Σw² / (Σw)², que vale 1 con ponderadores iguales."
  impact: >-
    La última columna es la diferencia dividida entre todas las personas u hogares que agrega la
    ponderación. Si el indicador no es una proporción se muestra su media. El guion indica una cifra
    reservada o no definida.
  national: El error de diseño ignora la calibración y las tasas estimadas; se da como referencia.
  bands: A continuación se dibujan hasta seis dominios de 40 valores como máximo.
  outliers: >-
    Un segmento es atípico si su ponderador medio dista más de tres rangos intercuartílicos de los
    cuartiles de su departamento.
  tests: Los mensajes de las pruebas pueden identificar hogares, por lo que quedan en la base de datos.

columns:
  acceptable: Aceptable
  adjusted: Tras la primera etapa
  ages: Edades
  at_bound: En una cota
  benchmark: Total de control
  capped: Truncados
  claim: Qué se controla
  correlation: Correlación
  covariate: Covariable
  cv: CV (%)
  department: Departamento
  difference: Diferencia
  do_not_publish: No publicar
  domain: Dominio
  doubly_robust: Doblemente robusto
  enumerated_count: Total censado
  enumerated_share: Proporción censada
  estimate: Estimación
  estimates: Estimaciones
  excellent: Excelente
  file: Archivo
  good: Buena
  hot_deck: Hot-deck
  households: Hogares
  input: Insumo
  interval: Intervalo
  inverse_probability: Probabilidad inversa
  is_bounded: En una cota
  iterations: Iteraciones
  kish_deff: Efecto de Kish
  label: Indicador
  linkage_rate: Tasa de vinculación
  linked_households: Vinculados
  locality_factor: Factor aplicado
  locality_id: Localidad
  localized_hot_deck: Hot-deck localizado
  mean: Media
  mean_linkage_rate: Tasa media de vinculación
  mean_weight: Ponderador medio
  median: Mediana
  merged_share: En celdas agrupadas
  model_based: Basado en el modelo
  omission: Omisión neta
  omitted_share: Proporción en los omitidos
  p01: P1
  p25: P25
  p75: P75
  p99: P99
  p_value: Valor p
  persons: Personas censadas
  pool_level: Agrupación
  propensity: Propensión
  published: Publicada
  quality: Calidad
  reason: Motivo
  result: Resultado
  rows: Filas
  sd: DE
  se: Error estándar
  se_design: Error de diseño
  segment_id: Segmento
  segments: Segmentos
  severity: Tipo
  sex: Sexo
  share: Proporción
  slope: Pendiente
  stage: Etapa
  sum: Suma
  target: Objetivo
  term: Término
  total: Total
  unbounded_factor: Factor necesario
  unit: Unidad
  unweighted: Sin ponderar
  use_with_caution: Usar con cautela
  very_good: Muy buena
  web_households: Web
  weighted_count: Total ponderado
  weighted_share: Proporción ponderada

quality:
  excellent: Excelente
  very_good: Muy buena
  good: Buena
  acceptable: Aceptable
  use_with_caution: Usar con cautela
  do_not_publish: No publicar
band:
  below: "menos de {limit}\u00a0%"
  from: "desde {limit}\u00a0%"
status:
  pass: Superada
  warn: Advertencia
  fail: Fallida
  not_applicable: No aplica
  not_run: Sin registro
severity: {error: Obligatoria, warn: Informativa}
stage: {nonresponse: No respuesta, locality: Localidad, calibrated: Calibrado, integer: Entero}
reason: {capped: Truncado, high: Alto, low: Bajo}
unit: {person: Personas, household: Hogares}
value: {all: Todo el país, male: Hombres, female: Mujeres}
pool:
  segment: Segmento propio
  ring: Vecinos, anillo {rings}
  section: Sección
  segment_type: Tipo de segmento
  department: Departamento
domain:
  all: Todo el país
  department: Departamento
  sex: Sexo
  age: Edad
  age_group: Grupo de edad
  segment_id: Segmento
  segment_type: Tipo de segmento
  section_id: Sección
  locality_id: Localidad
  dwelling_type: Tipo de vivienda
  socioeconomic_stratum: Estrato socioeconómico
covariate:
  fay_herriot: Pobreza (estimación de Fay–Herriot)
  poverty_rate: Tasa de pobreza
  (intercept): Constante
  (area variance): Varianza de los efectos de área
digests:
  weights: Ponderadores (SHA-256)
  database: Base de datos (SHA-256)
  code: Código (SHA-256)
  versions: Programas

verify:
  database_checksum: La base de datos tiene la huella que registra el manifiesto.
  weights_checksum: Los ponderadores tienen la huella que registra el manifiesto.
  row_counts: Cada tabla tiene las filas que registra el manifiesto.
  recorded_build: La base no registra pruebas fallidas y nombra los mismos insumos que el manifiesto.
  one_weight: Cada hogar y sus integrantes tienen el mismo ponderador en todas las tablas.
  benchmarks: Las personas ponderadas reproducen cada celda, cada departamento y el país.
  bounds: Cada ponderador es el producto de sus factores y respeta sus cotas.
  certainty_units: Las unidades de inclusión forzosa tienen un ponderador exactamente igual a 1.
  inputs: Los archivos de entrada son aquellos con los que se generó la publicación.
