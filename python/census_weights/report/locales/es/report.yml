# El informe en español, con las claves de en/report.yml. docs/guides/auditing.md tiene el glosario.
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
checksum: código de verificación de los ponderadores
cut: >-
  Se listan las primeras {n} de {total} filas. La publicación las tiene todas, en la tabla que se indica
  a continuación, que se consulta con census-weights query.
left_out: "De {total} filas, se omiten las demasiado pequeñas para nombrarlas: {n}."
folded:
  all: Mostrar las filas ({total})
  rest: Mostrar las otras {n} de {total} filas
and_more: "{names}; y {n} más"
what_was_found: Véase qué se encontró.
is_so: Sí
is_not_so: "No"
missing_value: (sin dato)
renamed: "{ours} corresponde a «{theirs}»"
grains: Cada tabla del proceso tiene una fila por clave, o tantas filas como se leyeron ({n} pruebas).
loses_no_row: "{table} tiene tantas filas como se leyeron."
both_sexes: Ambos sexos
cell: "{area} {department}, {sex} de {ages} años"
cell_of_all_ages: "{area} {department}, {sex}"
place: "{area} {department}/{name}"
segment_mean: "{term} (media del segmento)"
some_departments: Departamentos con cartografía
method: "Método:"
disclosure: >-
  Este informe contiene solo datos agregados. Se suprimen las cifras basadas en menos de {households}
  hogares o {persons} personas y las estimaciones no publicables. No sustituye los procedimientos de
  la oficina para resguardar el secreto estadístico.

verdict:
  passed: Los resultados pueden publicarse.
  attention: >-
    No publicar todavía: el equipo de metodología debe resolver o aceptar {n} punto.|No publicar
    todavía: el equipo de metodología debe resolver o aceptar {n} puntos.
  failed: "No publicar: los resultados no superan la verificación. No deben usarse."
  evidence: >-
    Al generarlos se superaron las {tests} pruebas obligatorias aplicables. Verificados de nuevo para
    este informe, los archivos están íntegros, todos los ponderadores respetan sus límites y la
    población ponderada reproduce los totales de control en las {cells} celdas de calibración.
  limitations: Declare junto a las cifras la limitación indicada abajo.|Declare junto a las cifras las {n} limitaciones indicadas abajo.
  unchecked: "Verificaciones que no pudieron hacerse: {n}."
  broken: "La publicación fue modificada o dañada después de generarse. No se cumple lo siguiente:"

headline:
  enumerated: Personas censadas
  added: Personas agregadas al ponderar
  removed: Personas restadas al ponderar
  population: Población ponderada
  omission: Omisión censal neta
  households: Hogares particulares ponderados
  household_size: Personas por hogar particular
  note: La omisión neta es el cociente entre las personas agregadas y la población ponderada.
  collective: "Las viviendas colectivas se cuentan aparte: {n}, con {persons} personas."
  homeless: "Las personas en situación de calle se cuentan aparte: {persons}."
  few_collective: Se cuentan aparte menos de {n} viviendas colectivas.
  few_homeless: Se cuentan aparte menos de {n} registros de personas en situación de calle.
  all_private: Los insumos no marcan ningún hogar como colectivo ni en situación de calle en dwelling_type.

cells:
  sex_age: departamento, sexo y edad
  sex: departamento y sexo
  total: departamento
  except: "en {n} de ellos, por {by}"
factors: {nonresponse: un ponderador de no respuesta, locality: un factor de ajuste de su localidad}
ages_met:
  all: La calibración la elimina, para el conjunto de edades de cada celda.
  some: La calibración la elimina solo en los departamentos cuyas celdas distinguen edades.
  none: Las celdas de esta publicación no distinguen edades, por lo que la calibración no la elimina.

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
  age_quality: La calidad de las edades
  coverage: La población y su cobertura
  matching: Cotejo

answer:
  other: otros valores
  above: más de {above}
  up_to: hasta {up_to}
  above_up_to: más de {above} y hasta {up_to}
column_reason:
  identifier: Excluidas por ser identificadores
  place: Excluidas por ser lugares
  paradata: Excluidas porque describen el operativo
  date: Excluidas por ser fechas
  text: Excluidas por ser texto libre
  constant: Excluidas por ser constantes
  empty: Excluidas por estar vacías
  rare: Excluidas porque ningún valor es frecuente
  type: Excluidas porque no son números ni categorías
  personal: Excluidas por figurar en personal_columns
  excluded: Excluidas por propensity.exclude_columns
  not_listed: No figuran en propensity.columns

intro:
  answers: >-
    Quiénes fueron omitidos se estima con las respuestas a {used} de las {total} columnas; la tabla
    propensity_columns las lista todas.
  missed_links: >-
    Los ponderadores consideran que no se vinculó al {rate} de los hogares web contactados (error
    estándar {se}).
  method: >-
    Cada hogar tiene un único ponderador (factor de expansión), que comparten sus integrantes. Es el
    producto de {factors} y un factor de calibración g, que hace coincidir la población ponderada con
    los totales de control por {by}.
  calibration_alone: >-
    Cada hogar tiene un único ponderador (factor de expansión), que comparten sus integrantes. Es el
    factor de calibración g, que hace coincidir la población ponderada con los totales de control por
    {by}.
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
    {variance}. V(w) = Σ N (1/φ − 1) / Σ N, sobre segmentos de N hogares estimados, cada uno censado con
    probabilidad φ. Vale 0 si no se omite ninguno, y los errores estándar crecen con su raíz cuadrada.
  poverty: >-
    Cuando la omisión depende de las condiciones de vida, el censo sin ponderar las estima con sesgo,
    además de subestimar la población. Estas cifras comparan segmentos, no hogares.
  calibration: >-
    La calibración modifica los ponderadores lo menos posible, según la función de distancia
    {distance}, hasta reproducir los totales de control en {cells} celdas, por {by}.
    Los totales provienen {source}.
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
    más frecuente entre quienes no fueron censados.
  impact_dwellings: >-
    Un indicador de hogares cuenta como un hogar cada vivienda colectiva o registro en situación de
    calle. Para limitarlo a los hogares particulares, escríbalo como
  estimates: >-
    Los intervalos de confianza al {confidence} tienen en cuenta la calibración y la estimación de las
    propensiones de respuesta. No incluyen el sesgo, ni el error de un total de control que no tenga
    error estándar. La calidad depende del coeficiente de variación (CV), y es menor si el intervalo es
    más amplio de lo que el CV indica:
  estimators: >-
    El estimador por el inverso de la propensión depende solo del modelo de respuesta, y el basado en
    el modelo, solo de los totales de control. Al doblemente robusto le basta con que uno de los dos sea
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
  age_quality: >-
    Quien no sabe su edad tiende a redondearla. Si el censo se concentra en ciertos dígitos y los
    totales de control no, calibrar por edades simples les quita peso a esas personas.
  missed_members: >-
    Los miembros omitidos en hogares censados se compensan trasladando peso de los hogares más
    pequeños a los más grandes, sin agregar hogares.
  survey_gave_benchmarks: >-
    Los totales de control se estimaron con esta encuesta, así que coincidir con ella no es
    evidencia independiente.
  coverage_assumes: >-
    La estimación supone que el censo y la encuesta omiten personas en forma independiente, que el
    cotejo no tuvo errores y que la población no cambió entre ambos, salvo por las mudanzas
    registradas. Si las mismas personas evitan los dos, resulta baja; si faltaron enlaces, alta. Los
    intervalos no reflejan ninguna de las dos cosas.
  coverage_is_shrunk: >-
    Departamentos o clases para los que la encuesta no alcanza, y que se apoyan en los demás: {n}.
  coverage_is_gross: >-
    No se midieron inclusiones erróneas, así que todo registro se toma por correcto.
  coverage_is_apart: >-
    Los totales de control vienen de otra fuente, por lo que la población ponderada es distinta.
  coverage_is_used: >-
    Estas estimaciones son los totales de control, y todo error estándar incluye el de la encuesta.
  coverage: >-
    La encuesta poscensal estima una población de {population} (intervalo del {confidence}: {low} a
    {high}). La omisión neta del censo es del {rate} ({rate_low} a {rate_high}).
  duplicates_removed: >-
    De quien con certeza fue censado dos veces se conservó solo el registro del hogar más grande o,
    a igual tamaño, el de menor clave.
  duplicates_kept: No se eliminaron las personas censadas dos veces.
  matching: >-
    Antes de la ponderación se compararon los registros por nombre, fecha de nacimiento y datos
    afines, que no están en esta publicación.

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
  use_fitted: Use el valor fitted en propensity.model, que ya considera el tamaño del hogar y la edad.
  use_columns: Use el valor all en propensity.columns, que estima quiénes se omiten con todas las respuestas.
  add_covariates: "Agregue estas características a propensity.covariates: {names}."
  already_modelled: >-
    El modelo ya considera {names}: busque otra característica que distinga a esos hogares, o incluya su
    cantidad como total de control.
  adjust_omitted: Si los totales de control son correctos, use el valor omitted en calibration.adjust.
  dependence: >-
    Los totales de control implican {ratio} veces la omisión de personas que estima el ajuste por no
    respuesta (intervalo de {interval}). La razón es 1 si ese ajuste explica toda la omisión y los
    totales son correctos.
  reluctance: >-
    Supera 1 si los hogares renuentes evitan tanto internet como al censista (sesgo de correlación).
  dependence_holds: La diferencia no llega a ser significativa y de magnitud relevante.
  dependence_corrected: Esta publicación asigna la diferencia a los hogares que se parecen a los omitidos.
  dependence_matters: >-
    Los totales de control implican {ratio} veces la omisión que estima el ajuste por no respuesta, y la
    calibración reparte la diferencia entre todos los hogares por igual.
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
  survey: la encuesta poscensal

figures:
  survey:
    title: Omisión de {unit} por dominio, frente a la encuesta
    note: >-
      La barra es el intervalo al {confidence} de la encuesta y la línea, su estimación. Cada marca
      es 1 − {unit} según el censo / según la estimación. Se muestran hasta 8 dominios de 30 valores.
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
      grupos quinquenales de edad. {closed} No se muestran el grupo abierto final ni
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
  age_quality:
    title: Último dígito de las edades, y razón de sexos por edad
    note: >-
      Sin preferencia de dígitos, cada uno tiene el 10% de la población combinada de Myers. Las
      razones son por grupos quinquenales.
  coverage_parts:
    title: Componentes de la omisión neta
    note: >-
      La omisión neta, con su intervalo del {confidence}, son los omitidos menos las inclusiones
      erróneas. Se dibujan hasta 40 departamentos, de mayor a menor.
  coverage_by_age:
    title: Omisión neta por sexo y edad
    note: >-
      Las líneas son intervalos del {confidence}. Por debajo de 0 se censaron más personas de las
      que hay.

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
  last_digit: Último dígito de la edad
  share_of_population: Proporción de la población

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
  within: De ellos, en hogares censados

tables:
  marks: Las respuestas que más distinguen a los omitidos
  survey: Omisión de {unit} por dominio
  segment_omission: Omisión de hogares por departamento
  pulled: Grupos que la calibración deja muy por debajo de lo censado
  rounding: Departamentos donde los ponderadores enteros no reproducen un total
  weak: Indicadores y dominios con estimaciones no publicables
  domain: "Estimaciones por dominio: {domain}"
  pooled: Segmentos que usan una tasa agrupada
  capped: Segmentos con recorte, de mayor a menor ponderador medio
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
  outliers: Otros segmentos atípicos, de mayor a menor ponderador medio
  localities: Localidades y su total de referencia, primero las que quedan en un límite y las más alejadas
  tests: Pruebas de dbt de esta ejecución
  verify: Verificación de la publicación al generar este informe
  inputs: Archivos de entrada y sus códigos de verificación SHA-256
  age_indices: Índices de calidad de las edades, para el país
  coverage: Cobertura del censo
  matching: Cada lista frente al censo

notes:
  beyond_answers: Estos efectos son los que quedan después de los de las respuestas.
  marks: >-
    A lo sumo una respuesta por columna, entre las que da al menos el 2% de los hogares. En un censo
    grande los hogares son los de una muestra, y en las preguntas a personas cada uno cuenta según la
    proporción de sus integrantes. Las razones de odds mantienen iguales las demás respuestas y comparan
    con la referencia de la columna.
  small: Las filas de menos de {n} hogares se listan sin sus cifras.
  withheld: El guion indica una cifra suprimida, por no ser publicable o por tener muy pocos casos.
  weak: Cada una está marcada en el cuadro de su dominio, salvo que su grupo sea demasiado pequeño para nombrarlo.
  pulled: Las personas censadas y calibradas no incluyen las unidades de inclusión forzosa.
  segment_omission: Los percentiles son de segmentos. Se omiten los departamentos de menos de cinco segmentos.
  covariates: Una recta de mínimos cuadrados por covariable. Los valores p suponen segmentos independientes.
  stages: "{n} hogares. El efecto de diseño de Kish es n Σw² / (Σw)², que vale 1 con ponderadores iguales."
  impact: >-
    La última columna es la diferencia dividida entre las personas u hogares con dato que agrega la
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
  bands: Cada dominio tiene su cuadro a continuación, y se grafican hasta seis de 40 valores como máximo.
  outliers: >-
    Un segmento es atípico si su ponderador medio dista más de tres rangos intercuartílicos de los
    cuartiles de su departamento.
  tests: Cada fila dice lo que se cumple si la prueba se supera.
  age_indices: >-
    El índice de Whipple vale 100 sin preferencia por 0 y 5, y la ONU considera deficientes los
    datos desde 125. El de Myers vale 0 sin preferencia alguna. El índice de exactitud de la ONU es
    menor que 20 con datos exactos, pero el azar lo eleva en poblaciones pequeñas.
  coverage: >-
    Población = censados − erróneos + omitidos. El error estándar es el de la población, y el
    intervalo el de la omisión neta. La publicación también cruza departamento, sexo y edad.
  matching: >-
    Un registro del censo está enlazado si repite a otro. La precisión y la exhaustividad surgen de
    la revisión de una muestra aleatoria de los pares seguros; un guion indica que aún no la hay.

columns:
  answer: Respuesta
  administrative_omission: Con registros administrativos
  certainty_members: En unidades de inclusión forzosa
  largest_miss: Mayor diferencia
  missed_cells: Celdas no reproducidas
  omission_rate: Omisión
  stage_one_omission: Con ajuste por no respuesta
  survey: Encuesta
  total_miss: Diferencia del total
  weight_variance: V(w)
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
  un_accuracy: Índice de exactitud de la ONU
  sex_ratio: Hombres cada 100 mujeres
  myers: Myers
  whipple: Whipple
  source: Fuente
  net_undercount: Omisión neta
  population: Población
  omitted_within_households: En hogares censados
  omitted: Omitidos
  duplicates: De ellos, duplicados
  erroneous: Erróneos
  population_bias: Efecto en la población
  recall: Exhaustividad
  precision: Precisión
  decided: Resueltos en revisión
  pending: Por revisar
  removed: Eliminados
  linked: Enlazados
  records: Registros
  list: Lista

quality:
  withheld: Suprimida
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
  unchecked: Sin verificar
  pass: Superada
  warn: Advertencia
  fail: Fallida
  not_applicable: No aplica
  not_run: Sin registro
severity: {error: Obligatoria, warn: Informativa}
stage: {nonresponse: No respuesta, locality: Localidad, calibrated: Calibrado, integer: Entero}
reason: {capped: Recorte, high: Alto, low: Bajo}
control: {benchmarks: Totales de población, missed_members: Hogares por tamaño}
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
  household_size: Tamaño del hogar
covariate:
  "(answers: contact)": Puntaje de las respuestas, para el contacto
  "(answers: web)": Puntaje de las respuestas, para la web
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
  variance_parts: Los componentes guardados de la varianza se deducen de los ponderadores y de la configuración.
  stored_macros: En consultas de prueba, las macros guardadas dan las mismas cifras que las tablas ponderadas.
  model_errors: Los errores de las tasas de omisión o de los coeficientes ajustados se deducen de los insumos.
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
age_source:
  enumerated: Censados
  benchmarks: Totales de control
  weighted: Ponderados
matched_list:
  survey: Encuesta
  register: Registro administrativo
  census: El propio censo
