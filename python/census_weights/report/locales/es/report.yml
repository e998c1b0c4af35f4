# El informe en español, con las claves de en/report.yml. docs/audit.md tiene el glosario.
thousands: "."
decimal: ","
percent: "{value}\u00a0%"
range: "{low} a {high}"
title: Informe de ponderación
untitled: Censo
released: "Publicado el {when} UTC con census-weights {version}. Código de verificación de los ponderadores:"
table: Cuadro
figure: Gráfico
source: "Fuente:"
see: Véase la sección {n}.
cut: Se muestran las primeras {n} de {total} filas.
is_so: Sí
is_not_so: "No"
missing_value: (sin dato)
renamed: "{ours} corresponde a «{theirs}»"
grains: Cada tabla del proceso tiene una fila por clave, o tantas filas como se leyeron ({n} pruebas).
loses_no_row: "{table} tiene tantas filas como se leyeron."
both_sexes: Ambos sexos
cell: "{area} {department}, {sex} de {ages} años"
segment_mean: "{term} (media del segmento)"
some_departments: Departamentos con cartografía
method: "Método:"
disclosure: >-
  Este informe contiene solo datos agregados. Se suprimen las cifras basadas en menos de {households}
  hogares o {persons} personas y las estimaciones no publicables. No sustituye los procedimientos de
  la oficina para resguardar el secreto estadístico.

verdict:
  passed: La publicación supera todas las pruebas.
  attention: "La publicación supera todas las pruebas obligatorias. Puntos que requieren atención: {n}."
  failed: La publicación no supera la verificación. No debe usarse.
  evidence: >-
    Al generarla se superaron las {tests} pruebas obligatorias aplicables. Verificada de nuevo para
    este informe, sus archivos están íntegros, todos los ponderadores respetan sus límites y la
    población ponderada reproduce los totales de control en las {cells} celdas de calibración.
  broken: "Fue modificada o dañada después de publicarse. No se cumple lo siguiente:"

headline:
  enumerated: Personas censadas
  population: Población ponderada
  omission: Omisión censal neta
  households: Hogares ponderados

attention:
  no_segment_is_capped: >-
    Segmentos cuyo ponderador de no respuesta se recortó en el máximo admitido: {capped} de
    {segments}. Su población sigue subestimada; revise sus conteos de campo.
  no_calibration_bound_binds: >-
    Hogares cuyo ponderador quedó en un límite de la calibración: {at_lower} en el inferior y
    {at_upper} en el superior, de {households}. Los totales de control se cumplen igualmente; revise
    los de sus celdas.
  integer_weights_reproduce_benchmarks: >-
    Los ponderadores enteros no reproducen el total de un departamento o de una celda
    ({missed_cells} de {cells} celdas). Use el ponderador sin redondear si necesita totales exactos.
  localities_meet_their_targets: >-
    De {localities} localidades con total de referencia, {bounded} no lo alcanzan porque su factor de
    ajuste quedó en un límite y {empty} no tienen hogares censados. Revise sus conteos y códigos.
  few_cells_are_merged: >-
    Las celdas de edades agrupadas reúnen más del {limit} de la población en {n} de {departments}
    departamentos, sobre todo en {names}. Dentro de esas celdas no se calibra por edad simple.
  kish_effect_is_low: >-
    El efecto de diseño de Kish supera {limit} en {n} de {departments} departamentos, sobre todo en
    {names}. Tanta dispersión de los ponderadores resta precisión; revise los segmentos atípicos.
  nonresponse_is_modelled: >-
    No hay ajuste por no respuesta, de modo que los ponderadores solo corrigen los totales a los que
    se calibran. Si la población omitida difiere en otras características, las estimaciones
    conservan ese sesgo, que el error estándar no refleja.
  survey:
    final: >-
      La omisión implícita en los ponderadores finales difiere significativamente de la que estima la
      encuesta poscensal en {n} de {compared} dominios.
    stage_one: >-
      La omisión implícita en el ajuste por no respuesta difiere significativamente de la que estima
      la encuesta poscensal en {n} de {compared} dominios.
    administrative: >-
      La omisión implícita en los registros administrativos difiere significativamente de la que
      estima la encuesta poscensal en {n} de {compared} dominios.
  regressions_keep_their_terms: >-
    Las regresiones del modelo de respuesta no pudieron ajustarse tal como se especificaron: se
    simplificó una covariable, un segmento o un departamento, una covariable tiene valores faltantes,
    o un estrato de la encuesta tiene un solo conglomerado.
  covariates: "Covariables afectadas: {names}."
  indicators_have_values: >-
    Hay un indicador siempre nulo o siempre falso. La tabla quality_checks lo identifica; revise su SQL.
  no_missing_code_is_read_as_a_value: >-
    Algunas variables tienen lo que parece un código de no respuesta, como 99, que una estimación
    tomaría como valor válido. La tabla quality_checks las identifica.
  localities_stay_near_their_targets: >-
    La calibración aleja a algunas localidades del conteo de hogares al que se habían ajustado. Para
    mantenerlo, incluya esos conteos como totales de control.
  below_count:
    share: >-
      La calibración deja a algunos grupos muy por debajo de las personas censadas en ellos, y el
      {share} de los hogares queda con un ponderador menor que 1.
    cells: "Sin las unidades de inclusión forzosa, los casos más claros son: {names}."
    cell: "{name}, de {counted} a {weighted}"
    certainty: >-
      La causa probable son cuarteles u otras viviendas colectivas, cuyos residentes absorben un total
      de control que los ubica en otro lugar.
    benchmarks: >-
      La causa probable es un total de control subestimado, la preferencia de dígitos en la edad o la
      duplicación de personas.
  among: "Revise si hay un patrón en: {names}."
  weak_estimates: >-
    Medias y proporciones no publicables: {n} de {total}. Son demasiado imprecisas, valen cero o se
    basan en muy pocos hogares.
  other: "Esta prueba dio una advertencia (hallazgos: {n}): «{claim}» El detalle está en la tabla quality_checks."

sections:
  attention: Qué requiere atención
  contents: En este informe
  survey: La omisión censal frente a la encuesta poscensal
  stage_one: "Primera etapa: ajuste por no respuesta"
  assumptions: Evaluación de los supuestos
  poverty: Omisión, territorio y pobreza
  calibration: "Segunda etapa: calibración"
  impact: Efecto de la ponderación
  estimates: Las estimaciones y su calidad
  estimators: Comparación de estimadores
  merged: Celdas de edades agrupadas
  segments: Segmentos agrupados, con recorte y atípicos
  localities: Ajuste por localidad
  checks: Pruebas y verificación
  settings: Configuración
  inputs: Insumos y códigos de verificación

intro:
  method: >-
    Cada hogar tiene un único ponderador (factor de expansión), que comparten sus integrantes. Es el
    producto de un ponderador de no respuesta, un factor de ajuste de su localidad y un factor de
    calibración g, que hace coincidir la población ponderada con los totales de control por
    departamento, sexo y edad.
  lineage: Las cifras y el código de cada etapa están en
  survey: >-
    La omisión implícita en los ponderadores finales cae dentro del intervalo de confianza al
    {confidence} de la encuesta en {inside} de {total} dominios. Con ponderadores correctos, unos
    {chance} quedarían fuera por error de muestreo.
  survey_is_independent: La encuesta mide la omisión en forma independiente de los ponderadores.
  survey_was_used: >-
    Si el ajuste por no respuesta se estimó con esta misma encuesta, coincidir con ella no es una
    validación independiente.
  within_chance: Ni la cantidad ni la magnitud de las diferencias exceden lo atribuible a ese error.
  beyond_chance: "Diferencias que, por su cantidad o magnitud, son significativas: {n}."
  areas: En este informe, {names}.
  stage_one: >-
    De {segments} segmentos, {pooled} usan una tasa agrupada y {capped} tienen el ponderador recortado
    en el máximo admitido.
  omission: >-
    Según este ajuste se omitió el {rate} de los hogares. La varianza de los ponderadores V(w) es
    {variance}.
  poverty: >-
    Cuando la omisión depende de las condiciones de vida, el censo sin ponderar las estima con sesgo,
    además de subestimar la población. Estas cifras comparan segmentos, no hogares.
  calibration: >-
    La calibración modifica los ponderadores lo menos posible, según la función de distancia
    {distance}, hasta reproducir los totales de control en {cells} celdas de departamento, sexo y
    edad. Los totales provienen {source}.
  further: "Los ponderadores también reproducen totales de control adicionales: {n}."
  omitted: >-
    Solo se calibra la parte del ponderador que representa a los hogares omitidos, de modo que la
    diferencia con los totales recae en los hogares que se les parecen.
  under_one: >-
    Hogares con un ponderador final menor que 1: {n} ({share}). Cada uno representa a menos de un
    hogar. Ocurre si el ponderador inicial es cercano a 1, y más aún si un total de control es menor
    que lo censado.
  certainty: >-
    Las unidades de inclusión forzosa ({n}) conservan el ponderador 1 y no figuran en los gráficos de
    g ni de ponderadores.
  impact: Cada indicador antes y después de ponderar, como en el cuadro 1 de Ferreira y Goyeneche.
  impact_shares: >-
    Si la proporción en la población omitida supera a la proporción sin ponderar, la característica es
    más frecuente entre quienes no fueron censados. Ambas son comparables solo si el indicador tiene
    valor para toda la población.
  estimates: >-
    Los intervalos de confianza al {confidence} tienen en cuenta la calibración y la estimación de las
    propensiones de respuesta. No incluyen el sesgo, ni el error de un total de control que no tenga
    error estándar. La calidad depende del coeficiente de variación (CV):
  estimators: >-
    El estimador por el inverso de la propensión depende solo del modelo de respuesta, y el basado en
    el modelo, solo de la edad y el sexo. Al doblemente robusto le basta con que uno de los dos sea
    correcto. Con la distancia lineal coincide con la estimación publicada, salvo que algún ponderador
    quede en un límite.
  merged: >-
    Las edades con pocos hogares, o con un total de control poco plausible, se calibran junto con las
    contiguas. Hay {n} celdas agrupadas de {total}, con el {share} de la población.
  pools: >-
    Un segmento con menos de {least} hogares censados por internet, o sin ninguno vinculado por un
    censista, toma la tasa de vinculación de la menor agrupación de segmentos que tenga suficientes.
  localities: >-
    Antes de calibrar, los ponderadores de cada localidad se ajustan hacia un conteo independiente de
    sus hogares. Localidades con ese conteo: {localities}. Factores en un límite: {bounded}.
  drift: >-
    Luego la calibración vuelve a moverlos: con el ponderador final, la diferencia con el total de
    referencia tiene una mediana de {median} y un máximo de {largest}.
  checks: >-
    Solo se publica si se superan todas las pruebas obligatorias. Las advertencias quedan a juicio
    del equipo de metodología. Las pruebas de insumos o pasos que este censo no usa no aplican.
  settings: >-
    La configuración vigente, con los nombres de census.yml. En negrita, lo que difiere del valor por
    defecto. De las opciones de lectura de insumos se listan solo las indicadas expresamente.
  inputs: >-
    Un código de verificación SHA-256 identifica el contenido exacto de un archivo. El comando
    census-weights verify compara estos códigos con los de los archivos disponibles.

response:
  traits: >-
    El método básico, el de Ferreira y Goyeneche, supone que todos los hogares de un segmento tienen
    igual probabilidad de ser censados. Si es así, los que tienen una característica fueron contactados
    por un censista, y respondieron por internet, con igual frecuencia que sus vecinos, y ambas razones
    de odds (o de momios) valen 1. Un valor menor que 1 indica subenumeración.
  traits_hold: Ninguna de las características evaluadas deja un sesgo significativo y de magnitud relevante.
  corrected: "La configuración vigente reduce el sesgo de: {names}."
  traits_matter: >-
    Los hogares de un mismo segmento no tuvieron igual probabilidad de ser censados, lo que sesga los
    totales de: {names}.
  use_fitted: >-
    Use el valor fitted en propensity.model, con estas características como covariables, y omitted en
    calibration.adjust.
  add_covariates: Agregue estas características a propensity.covariates.
  dependence: >-
    Los totales de control implican {ratio} veces la omisión de personas que estima el ajuste por no
    respuesta (intervalo de {interval}). La razón es 1 si ese ajuste explica toda la omisión y los
    totales son correctos.
  reluctance: >-
    Supera 1 si los hogares renuentes evitan tanto internet como al censista (sesgo de correlación).
  dependence_holds: La diferencia no llega a ser significativa y de magnitud relevante.
  dependence_corrected: Esta publicación asigna la diferencia a los hogares que se parecen a los omitidos.
  dependence_matters: >-
    El ajuste por no respuesta y los totales de control difieren en la magnitud de la omisión, y la
    calibración reparte la diferencia entre todos los hogares por igual. Use el valor omitted en
    calibration.adjust.
  beyond: >-
    Ninguna prueba puede mostrar cómo difiere la población omitida en características no evaluadas. La
    macro estimate_sensitivity de la base publicada indica cuánto cambiaría una estimación en ese caso.

trait: {household_size: "Hogares de tamaño {range}", oldest_age: "Edad máxima del hogar: {range}"}
regression:
  contact: Contactado por un censista
  web: Respondió por internet
  matched: Emparejado con el censo
  correct: Correctamente enumerado
term_note:
  reference: Referencia
  absent: Sin casos
  constant: Constante
  few_households: Pocos hogares
  separated: Separación
  collinear: Colineal
  thin_department: Pocos hogares por internet

model:
  fitted: >-
    Cada hogar tiene su propia probabilidad de ser censado, que resulta de dos regresiones logísticas
    por departamento: la de ser contactado por un censista y la de responder por internet. Ambas usan
    sus características y un efecto aleatorio de su segmento. El inverso de esa probabilidad es el
    ponderador de no respuesta.
  survey: >-
    Cada hogar tiene su propia probabilidad de ser censado, estimada con una regresión logística del
    emparejamiento de los hogares de la encuesta poscensal (muestra P). El ponderador de no respuesta
    es su inverso, multiplicado por la probabilidad de enumeración correcta si hay muestra E.
  dual_system: >-
    La probabilidad de ser censado en un segmento se estima con la proporción de sus hogares censados
    por internet a los que también llegó un censista (sistema de estimación dual). Su inverso es el
    ponderador de no respuesta.
  linkage_rate: >-
    Como probabilidad de ser censado en un segmento se toma la proporción de sus hogares censados por
    internet a los que también llegó un censista. Su inverso es el ponderador de no respuesta.
  none: >-
    Este censo no tiene modelo de respuesta: todos los ponderadores de no respuesta valen 1, y queda
    sin corregir la omisión que no expliquen los totales de control.
  external: Los ponderadores de no respuesta provienen de tasas de omisión medidas fuera del censo.
  hot_deck: Cada hogar con moradores ausentes se imputa con un donante elegido al azar (hot-deck).
  localized_hot_deck: >-
    Cada hogar con moradores ausentes se imputa con un donante cercano que también fue difícil de
    contactar (hot-deck localizado).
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
      La barra es el intervalo al {confidence} de la encuesta y la línea, su estimación. Cada marca
      es 1 − personas censadas / estimadas. Se muestran hasta 8 dominios de 30 valores.
  segment_omission:
    title: Omisión de hogares en los segmentos de cada departamento
    note: >-
      Las cajas van del primer al tercer cuartil y las líneas, del percentil 5 al 95. Se
      muestran hasta 40 departamentos de cinco o más segmentos, de mayor a menor mediana.
  coefficients:
    title: Efecto de las características del hogar en el modelo de respuesta
    note: >-
      Razones de odds con su intervalo al {confidence}, por unidad de una variable numérica o frente a
      la categoría de referencia (marca sin relleno). {which}
  traits:
    title: Características del hogar y probabilidad de ser censado
    note: >-
      Razones de odds de Mantel–Haenszel, la de contacto con su intervalo al {confidence}, y sesgo
      relativo que implican para el total de la característica. En negrita, las que dieron una advertencia.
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
      Los paneles inferiores dan la diferencia relativa de cada fuente con el total de control, por
      grupos quinquenales de edad. La calibración la elimina. No se muestran el grupo abierto final ni
      los conteos muy pequeños.
  g_factors:
    title: Factores de calibración
    note: >-
      Con g = 1 la calibración no altera el ponderador. Los intervalos son de 0,01; no se muestran los de
      menos de {households} hogares.
  g_by_age:
    title: Factores de calibración según la edad de los integrantes del hogar
    note: Las cajas van del primer al tercer cuartil de las personas y las líneas, del percentil 5 al 95.
  density:
    title: Ponderadores de no respuesta y ponderadores finales
    note: >-
      La distancia a la recta se debe al factor de localidad y a la calibración. No se muestran las
      celdas de menos de {households} hogares.
  domain:
    title: "Estimaciones por dominio: {domain}"
    note: >-
      Medias o proporciones con su intervalo al {confidence}, para los 12 primeros indicadores; cada
      panel tiene su escala. Una fila vacía es una estimación suprimida.
  estimators:
    title: Distancia de cada estimador a la estimación publicada
    note: La barra es el intervalo al {confidence} de la estimación nacional publicada.

axis:
  persons_omitted: Personas omitidas
  omission: Hogares omitidos
  segment_omission: Hogares omitidos en el segmento
  odds_ratio: Razón de odds dentro de los segmentos
  bias: Sesgo del total
  age: Edad
  persons_per_year: Personas por edad simple
  against_benchmark: Diferencia con el total
  g_factor: Factor de calibración g
  stage_one_weight: Ponderador de no respuesta
  final_weight: Ponderador final
  from_published: Diferencia relativa con la estimación publicada

series:
  survey: Encuesta poscensal
  stage_one: Ajuste por no respuesta
  final: Ponderadores finales
  administrative: Registros administrativos
  overall: Todos los hogares del área
  line: "Mínimos cuadrados: pendiente {slope}; correlación {correlation}"
  enumerated: Censada
  adjusted: Ajustada por no respuesta
  benchmark: Total de control
  combined: Censada más registros administrativos
  implied: Con el método básico
  remaining: En esta publicación
  unchanged: Ponderador sin cambio
  published_interval: Intervalo publicado

tables:
  covariates: Omisión de los segmentos según cada covariable
  coefficients: Coeficientes del modelo de respuesta
  traits: Características evaluadas, primero las que dieron una advertencia
  poverty_model: Modelo de Fay–Herriot para la pobreza
  stages: Ponderadores de los hogares en cada etapa
  departments: Calibración por departamento
  controls: Totales de cada control y diferencia de los ponderadores con ellos
  control_groups: Totales de control adicionales, de mayor a menor diferencia antes de calibrar
  impact: Proporciones antes y después de ponderar
  impact_means: Medias antes y después de ponderar
  national: Estimaciones nacionales
  bands: Cantidad de medias y proporciones en cada nivel de calidad
  estimators: Medias y proporciones nacionales según cada estimador
  merged: Celdas agrupadas, de mayor a menor
  pools: Origen de las tasas de vinculación de los segmentos
  outliers: Segmentos con recorte y atípicos
  localities: Localidades y su total de referencia, primero las que quedan en un límite y las más alejadas
  tests: Pruebas de dbt de esta ejecución
  verify: Verificación de la publicación al generar este informe
  inputs: Archivos de entrada y sus códigos de verificación SHA-256

notes:
  covariates: Una recta de mínimos cuadrados por covariable. Los valores p suponen segmentos independientes.
  stages: "{n} hogares. El efecto de diseño de Kish es n Σw² / (Σw)², que vale 1 con ponderadores iguales."
  impact: >-
    La última columna es la diferencia dividida entre todas las personas u hogares que agrega la
    ponderación. El guion indica una cifra suprimida o no definida.
  impact_means: >-
    La última columna es la diferencia de los totales dividida entre las personas u hogares con dato
    que agrega la ponderación. El guion indica una cifra suprimida o no definida.
  controls: >-
    Cada diferencia es la suma de las diferencias absolutas con los totales, dividida entre la suma de
    estos. Un total que queda dentro de su tolerancia tiene holgura y no restringe los ponderadores. El error estándar
    de un total se incorpora al de las estimaciones.
  control_groups: >-
    La última columna es el total con ponderadores enteros menos el total sin redondear. Se suprimen
    los totales a los que aportan menos de {households} hogares.
  national: >-
    El error estándar de diseño no considera la calibración ni la estimación de las propensiones; se da
    como referencia.
  coefficients: Los coeficientes están en escala logit.
  largest_departments: Se muestran hasta tres departamentos, los de más hogares.
  largest_department: >-
    Corresponden al departamento con más hogares ({area} {name}), y se contraen hacia 0 cuando los
    datos no muestran un efecto.
  traits: Una característica que no varía dentro de los segmentos no puede evaluarse y no figura.
  bands: A continuación se grafican hasta seis dominios de 40 valores como máximo.
  outliers: >-
    Un segmento es atípico si su ponderador medio dista más de tres rangos intercuartílicos de los
    cuartiles de su departamento.
  tests: Los mensajes de las pruebas pueden identificar hogares, por lo que quedan en la base de datos.

columns:
  acceptable: Aceptable
  adjusted: Ajustado por no respuesta
  adjusted_gap: Diferencia antes de calibrar
  ages: Edades
  at_bound: En un límite
  benchmark: Total de control
  calibrated: Calibrado
  calibrated_gap: Diferencia final
  capped: Con recorte
  claim: Qué se comprueba
  contact: Contacto
  contact_odds: Razón de odds de contacto
  control: Control
  control_total: Total de control
  correct: Enumeración correcta
  correlation: Correlación
  covariate: Covariable
  cv: CV (%)
  difference: Diferencia
  do_not_publish: No publicar
  domain: Dominio
  doubly_robust: Doblemente robusto
  enumerated: Censado
  enumerated_count: Total sin ponderar
  enumerated_mean: Media sin ponderar
  enumerated_share: Proporción sin ponderar
  enumerated_total: Total sin ponderar
  estimate: Estimación
  estimates: Estimaciones
  excellent: Excelente
  file: Archivo
  final: Con ponderador final
  gap: Diferencia relativa
  good: Buena
  group_label: Grupo
  hot_deck: Hot-deck
  households: Hogares
  implied_bias: Sesgo del método básico
  input: Insumo
  interval: Intervalo
  inverse_probability: Inverso de la propensión
  is_bounded: En un límite
  iterations: Iteraciones
  kish_deff: Efecto de diseño (Kish)
  label: Indicador
  linkage_rate: Tasa de vinculación
  linked_households: Vinculados
  locality_factor: Factor aplicado
  localized_hot_deck: Hot-deck localizado
  matched: Emparejado
  mean: Media
  mean_linkage_rate: Tasa media de vinculación
  mean_weight: Ponderador medio
  median: Mediana
  merged_share: En celdas agrupadas
  model_based: Basado en el modelo
  note: Nota
  odds_ratio: Razón de odds
  omission: Omisión neta
  omitted_mean: Media en la población omitida
  omitted_share: Proporción en la población omitida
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
  remaining_bias: Sesgo en esta publicación
  result: Resultado
  rounded_gap: Diferencia con enteros
  rounding_miss: Error de redondeo
  rows: Filas
  sd: Desviación estándar
  se: Error estándar
  se_design: Error estándar de diseño
  segments: Segmentos
  severity: Tipo
  sex: Sexo
  share: Proporción
  slack: Con holgura
  slope: Pendiente
  stage: Etapa
  sum: Suma
  target: Total de referencia
  term: Término
  tolerance: Tolerancia
  total: Total
  totals: Totales
  trait: Característica
  unbounded_factor: Factor necesario
  under_one: Ponderadores menores que 1
  unit: Unidad
  unweighted: Sin ponderar
  use_with_caution: Usar con precaución
  very_good: Muy buena
  web: Respuesta por internet
  web_households: Hogares por internet
  web_odds_ratio: Razón de odds de internet
  weighted_count: Total ponderado
  weighted_mean: Media ponderada
  weighted_share: Proporción ponderada
  weighted_total: Total ponderado
  with_se: Con error estándar

quality:
  excellent: Excelente
  very_good: Muy buena
  good: Buena
  acceptable: Aceptable
  use_with_caution: Usar con precaución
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
reason: {capped: Recorte, high: Alto, low: Bajo}
control: {benchmarks: Población por sexo y edad}
unit: {person: Personas, household: Hogares}
value: {all: Todo el país, male: Hombres, female: Mujeres}
pool:
  segment: Segmento propio
  ring: Vecinos de orden {rings} o menor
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
  (household size): Tamaño del hogar
  (oldest age): Edad máxima del hogar
  (segment type): Tipo de segmento
  (intercept): Constante
  (area variance): Varianza de los efectos de área
digests:
  weights: Ponderadores (SHA-256)
  database: Base de datos (SHA-256)
  code: Código (SHA-256)
  versions: Software

verify:
  database_checksum: La base de datos tiene el código de verificación registrado en manifest.json.
  weights_checksum: Los ponderadores tienen el código de verificación registrado en manifest.json.
  row_counts: Cada tabla tiene las filas registradas en manifest.json.
  recorded_build: La base no registra pruebas fallidas y nombra los mismos insumos que manifest.json.
  lineage_checksum: El registro del SQL ejecutado tiene el código de verificación de manifest.json.
  controls: Los ponderadores reproducen cada total de control, dentro de su tolerancia.
  estimates: Las estimaciones publicadas y sus errores estándar se reproducen con los microdatos ponderados.
  one_weight: Cada hogar y sus integrantes tienen el mismo ponderador en todas las tablas.
  benchmarks: Las personas ponderadas reproducen cada celda, cada departamento y el país.
  bounds: Cada ponderador es el producto de sus factores y respeta sus límites.
  certainty_units: Las unidades de inclusión forzosa tienen un ponderador exactamente igual a 1.
  inputs: Los archivos de entrada son aquellos con los que se generó la publicación.
