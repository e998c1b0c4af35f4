# Lo que comprueba cada prueba. En inglés se muestra su descripción de dbt.
tests:
  answers_can_be_computed: >-
    propensity.columns y propensity.exclude_columns nombran columnas de personas u hogares, y no más de
    las que pueden ajustarse.
  benchmark_ages_fit_together: >-
    Los tramos de edad no se superponen ni dejan edades fuera, y los grupos que desagregan los
    multiplicadores de Sprague son al menos cuatro, de cinco años cada uno.
  benchmark_margins_agree: >-
    El cuadro nacional suma lo mismo que los totales departamentales, sin reescalarlo.
  benchmark_source_has_its_inputs: >-
    Están los insumos que necesita la fuente de los totales de control.
  benchmarks_are_near_the_count: >-
    Los totales de control no superan a las personas censadas en más de lo que explica el ajuste por no
    respuesta y de lo que un censo puede haber omitido.
  benchmarks_cover_everybody: >-
    Toda persona censada tiene un total de control, y todo departamento con total tiene personas.
  benchmarks_keep_their_totals: >-
    Los totales de control son finitos y no negativos, y suman cada grupo de edad dado o ambos
    márgenes, dentro de la tolerancia.
  build_is_whole: >-
    Una misma ejecución de dbt generó todas las tablas y corrió todas las pruebas, con todas las
    filas.
  calibration_is_solved: >-
    Los totales de cada departamento se alcanzan con ponderadores positivos dentro de los límites.
  cells_keep_their_count: >-
    La calibración no deja ninguna celda por debajo de sus personas censadas en más de lo admitido y
    de lo atribuible al azar.
  certainty_units_fit_their_totals: >-
    Las unidades de inclusión forzosa no superan por sí solas ningún total de control.
  certainty_units_have_weight_one: >-
    Las unidades de inclusión forzosa tienen un ponderador exactamente igual a 1.
  controls_can_be_computed: >-
    La expresión y la agrupación de cada control pueden calcularse, y todos los grupos con total
    tienen registros.
  controls_name_their_places: >-
    Ningún total suma secciones, segmentos o localidades de varios departamentos.
  covariates_are_used: Solo se indican covariables, columnas y vínculos perdidos si el modelo de respuesta los usa.
  covariates_can_be_computed: >-
    Cada covariable puede calcularse para todos los registros, y las encuestas tienen todas sus
    categorías.
  department_rules_apply: Cada nombre de calibration.by_department es un departamento.
  diagnosis_uses_all_its_inputs: >-
    Cada fila de la encuesta poscensal corresponde a alguna persona y sus grupos de edad no se
    superponen, cada estimación directa entra en el modelo de Fay–Herriot y cada hogar con moradores
    ausentes encuentra donante.
  domains_are_columns: Cada dominio de census.yml es una variable de personas o de hogares.
  doubly_robust_equals_calibrated: >-
    Con la distancia lineal y sin ponderadores en un límite, el total doblemente robusto de cada
    indicador es igual al calibrado.
  every_record_has_one_weight: >-
    Cada hogar tiene un ponderador, y ningún hogar ni persona se pierde o duplica.
  few_cells_are_merged: >-
    Las celdas de edades agrupadas no superan la proporción admitida en ningún departamento.
  hot_deck_keeps_its_rules: >-
    El hot-deck tiene sus insumos. Ningún donante es de inclusión forzosa, viene de otro
    departamento o supera el límite de usos, y ningún segmento recibe más hogares que sus ausentes.
  indicators_can_be_computed: >-
    Todos los indicadores y dominios de census.yml pueden calcularse con los datos.
  indicators_have_values: Ningún indicador es siempre nulo o siempre falso.
  inputs_are_valid: >-
    Todos los insumos pueden leerse, y sus filas son completas, distintas y coherentes.
  inputs_need_no_second_look: >-
    No se supuso ninguna codificación, no se completó ninguna fila, no quedó ningún archivo ni
    columna sin leer y no se imputó ninguna edad.
  integer_weights_reproduce_benchmarks: >-
    Sumados por persona, los ponderadores enteros dan exactamente cada celda.
  kish_effect_is_low: >-
    El efecto de diseño de Kish de los ponderadores finales no supera el límite en ningún
    departamento.
  labels_name_columns: >-
    Cada etiqueta de census.yml corresponde a una variable de personas o de hogares.
  linkage_rates_can_be_estimated: >-
    Cada segmento tiene una tasa de vinculación estable, propia o agrupada, y sus conteos concuerdan
    con sus hogares.
  localities_meet_their_targets: >-
    Toda localidad con total de referencia tiene hogares, y ningún factor de localidad queda en un
    límite.
  localities_stay_near_their_targets: >-
    La calibración no aleja de su total de referencia, en más del 5 % y de 10 hogares, a ninguna
    localidad que lo había alcanzado.
  lonely_segments_are_allowed: Ningún segmento tiene un solo hogar, si la configuración lo prohíbe.
  no_calibration_bound_binds: Ningún ponderador queda en un límite de la calibración.
  no_missing_code_is_read_as_a_value: >-
    Ninguna variable numérica tiene un valor que parezca un código de no respuesta.
  no_segment_is_capped: >-
    Ningún segmento tiene el ponderador de no respuesta recortado en el máximo admitido.
  nonresponse_is_modelled: >-
    Un modelo de respuesta corrige la omisión más allá de lo que describen los totales de control.
  omission_agrees_with_survey: >-
    La omisión implícita en el ajuste por no respuesta, los ponderadores finales y los registros
    administrativos no difiere significativamente de la que estima la encuesta poscensal.
  personal_columns_can_be_withheld: >-
    Cada nombre de personal_columns es una variable, y ninguna otra opción publica sus valores.
  projection_components_are_complete: >-
    La proyección tiene componentes para cada año, departamento y sexo de su base, y las defunciones
    y la migración tienen edad.
  regressions_keep_their_terms: >-
    Las regresiones del modelo de respuesta se ajustaron tal como se especificaron, sin simplificar
    covariables, segmentos ni departamentos, sin valores faltantes y sin estratos de un solo
    conglomerado.
  response_model_fits_the_data: >-
    Ninguna característica, ni la dependencia entre responder por internet y ser contactado, implica
    un sesgo relevante que la configuración deje sin corregir.
  settings_are_valid: Todas las opciones de la configuración existen y tienen valores válidos.
  stage_one_weights_are_within_bounds: >-
    Los ponderadores de no respuesta están entre 1 y el máximo admitido, y los factores de
    localidad, dentro de sus límites.
  tables_can_be_computed: Cada cuadro de census.yml usa variables que existen, y su SQL es válido.
  weights_are_within_bounds: >-
    Cada ponderador es positivo y finito, respeta sus límites y es el producto de sus factores; el
    entero es su redondeo hacia abajo o hacia arriba.
  weights_meet_their_controls: >-
    Los ponderadores reproducen los totales de cada control dentro de su tolerancia, y los que
    actúan como restricción quedan en el extremo de esta.
  weights_reproduce_benchmarks: >-
    Sumados por persona, los ponderadores dan cada celda, cada departamento y el país con un error
    relativo de 1e-9 como máximo.
  inputs_keep_their_grain: Ninguna entrada preparada tiene dos filas con la misma clave.
  inputs_lose_no_row: Las personas y los hogares preparados son tantos como se leyeron.
  published_households_keep_their_grain: >-
    Ninguna tabla publicada de hogares tiene dos filas con la misma clave.
  published_summaries_keep_their_grain: >-
    Ninguna otra tabla publicada tiene dos filas con la misma clave.
  weights_ignore_digits_of_age: >-
    La calibración no suaviza edades que el censo concentra en ciertos dígitos.
  missed_members_can_be_added: >-
    Los totales sin los miembros omitidos pueden alcanzarse, e implican hogares de cada tamaño.
  missed_members_are_allowed_for: >-
    Si la encuesta muestra personas omitidas en hogares censados, calibration.missed_members está
    fijado.
  coverage_model_is_supported: >-
    La encuesta tiene personas y conglomerados suficientes para cada término de la probabilidad de
    ser censado, y se usa entera.
  coverage_can_be_computed: >-
    Las personas de la encuesta están en los departamentos del censo, algunas fueron cotejadas, sus
    covariables concuerdan con las del censo y las razones de sexos no se superponen.
  matching_is_settled: >-
    No quedan pares por revisar, y las personas censadas dos veces se eliminaron o las contempla la
    encuesta.
