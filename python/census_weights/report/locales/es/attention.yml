# Qué requiere atención, con las claves de en/attention.yml.
attention:
  settle: Resolver antes
  limitation: Limitación
  what_to_do: "Qué hacer:"
  quoted: "Mensajes del proceso, en inglés:"
  more_messages: Mostrar los otros {n} mensajes
  unquoted: "Otros mensajes, que la publicación no guarda: {n}. Para verlos, corrija estos y vuelva a generarla."
  where: "Dónde: {names}."
  which: "Cuáles: {names}."
  in_the_country: En todo el país es {value}.
  other:
    lead: La prueba {test} dio una advertencia.
    remedy: Siga la indicación de cada mensaje y vuelva a generar la publicación.
  benchmark_margins_agree:
    lead: El cuadro nacional y los totales por departamento no suman lo mismo.
    found: >-
      El cuadro nacional de benchmarks suma {given} y department_totals suma {reconciled}, por lo que el
      cuadro nacional se reescaló a los departamentos.
    remedy: Si la diferencia excede el redondeo, corrija ambos insumos.
  benchmarks_are_near_the_count:
    lead: >-
      Los totales de control superan a lo censado en más de lo que explica el ajuste por no respuesta, por
      lo que la población puede estar sobrestimada.
    remedy: >-
      Revise que los totales correspondan a la fecha y al territorio del censo, sin subtotales ni otros
      años; que no falten personas en los insumos; y que los registros administrativos incluyan solo a
      quienes no fueron censados. Si la omisión fue realmente tan alta, aumente
      warnings.unexplained_share y warnings.omitted_share.
  cells_keep_their_count:
    lead: Algunas celdas tienen un total de control menor que lo censado.
    found: >-
      La calibración deja a algunos grupos muy por debajo de las personas censadas en ellos, sin contar
      las unidades de inclusión forzosa, y el {share} de los hogares queda con un ponderador menor que 1.
    cell: "{name}, de {counted} a {weighted}"
    certainty: >-
      Una causa probable son cuarteles u otras viviendas colectivas, cuyos residentes absorben un total
      de control que los ubica en otro lugar: súmelos a los totales del departamento donde se censaron.
    benchmarks: >-
      Una causa probable es un total de control subestimado, la preferencia de dígitos en la edad o la
      duplicación de personas.
    remedy: >-
      Corrija esos totales de control, o reparta la diferencia en celdas más amplias con
      calibration.age_width, calibration.cells o calibration.by_department.
  controls_name_their_places:
    lead: Algunos totales se dan por un código que nombra un lugar distinto en cada departamento.
    remedy: Si cada departamento numera sus lugares, agregue department al by del control y a sus totales.
  covariates_are_used:
    lead: Con este modelo, algunos parámetros de la primera etapa no cambian ningún ponderador.
    found: Algunos parámetros de la primera etapa no modifican ningún ponderador, porque propensity.model es {model}.
    remedy: Use el valor fitted en propensity.model (o survey, para las covariables), o quite esos parámetros.
  diagnosis_uses_all_its_inputs:
    lead: >-
      Algunas filas de la encuesta poscensal, de las estimaciones directas o de los hogares con
      moradores ausentes no pudieron usarse tal como vienen.
    remedy: Corrija las filas de pes, direct_estimates o segments que nombra cada mensaje.
  few_cells_are_merged:
    lead: Se unieron muchas celdas de edad.
    found: >-
      Las celdas de edades agrupadas reúnen más del {limit} de la población en {n} de {total}
      departamentos. Dentro de esas celdas no se calibra por edad simple.
    remedy: >-
      Publique esas edades en grupos, o elija los grupos con calibration.age_width. Para agrupar menos,
      reduzca calibration.min_cell_households o amplíe calibration.cell_ratio_bounds.
  indicators_have_values:
    lead: Hay un indicador siempre nulo o siempre igual a 0.
    is_null: El indicador «{name}» es siempre nulo, por lo que no tiene estimación.
    is_zero: El indicador «{name}» es siempre falso o igual a 0, por lo que se publica como 0.
    remedy: >-
      Coteje los códigos de su sql con los datos (el texto se compara en forma exacta), y revise que la
      opción missing del insumo no elimine todos sus valores.
  inputs_need_no_second_look:
    lead: Al leer los archivos de entrada hubo que suponer, completar o dejar sin leer algo.
    remedy: >-
      Revise cada archivo y columna nombrados. Corrija el archivo, o confirme la lectura con la opción
      que indica el mensaje.
  integer_weights_reproduce_benchmarks:
    lead: Los ponderadores enteros no reproducen algunas celdas.
    found: >-
      Los ponderadores enteros no reproducen el total de un departamento o de una celda
      ({missed_cells} de {cells} celdas).
    remedy: >-
      Use el ponderador sin redondear si necesita totales exactos, o aumente
      calibration.min_cell_households.
  kish_effect_is_low:
    lead: Los ponderadores varían mucho.
    found: >-
      La dispersión de los ponderadores resta precisión. Su efecto de diseño de Kish supera {limit} en
      {n} de {total} departamentos.
    remedy: >-
      Revise los conteos de los segmentos atípicos, o restrinja propensity.weight_cap o
      calibration.g_bounds.
  labels_name_columns:
    lead: Algunas etiquetas no corresponden a ninguna variable de personas ni de hogares, y no se usan.
    remedy: Corrija esos nombres en labels, en census.yml, o quítelos.
  localities_meet_their_targets:
    lead: Algunas localidades no alcanzan su total de hogares.
    found: >-
      Algunas de las {localities} localidades con total de referencia no lo alcanzan. Con el factor de
      ajuste en un límite: {bounded}. Sin hogares censados: {empty}.
    remedy: >-
      Revise sus conteos en locality_benchmarks, y que locality_id esté codificado como en los hogares.
      Si ambos son correctos, amplíe locality.factor_bounds.
  localities_stay_near_their_targets:
    lead: La calibración aleja a algunas localidades más del 5 % de su total de referencia.
    found: "Localidades que la calibración aleja más del 5 % de su total de referencia de hogares: {n}."
    remedy: >-
      Los conteos por localidad y los totales de población no concuerdan; revise ambos. Para mantener
      los conteos, inclúyalos en controls, por department y locality_id.
  mixed_places:
    found: >-
      Las estimaciones por {names} suman lugares de distintos departamentos que comparten un código.
      Este informe las omite.
    remedy: No las publique. Vuelva a generar la publicación con esta versión, que da una fila por lugar.
  no_calibration_bound_binds:
    lead: Algunos ponderadores quedaron en un límite.
    found: >-
      Hogares cuyo ponderador quedó en un límite de la calibración: {at_lower} en el inferior y
      {at_upper} en el superior, de {households}. Los totales de control se cumplen igualmente.
    remedy: >-
      Revise los totales de control de esos departamentos. Si son correctos, amplíe calibration.g_bounds
      y calibration.weight_bounds.
  no_missing_code_is_read_as_a_value:
    lead: Algunas variables tienen lo que parece un código de no respuesta.
    found: >-
      Algunas variables tienen lo que parece un código de no respuesta, que toda estimación toma como
      valor válido: {names}.
    column: "«{name}», de {unit}, tiene {codes} en {n} registros"
    others: Hay más, que se nombrarán en la siguiente ejecución una vez resueltas estas.
    remedy: >-
      Si es un código de ese tipo, declárelo en la opción missing del insumo, en census.yml; por ejemplo,
      missing: {column: [99]}.
  no_segment_is_capped:
    lead: Los ponderadores de algunos segmentos quedaron en el tope.
    found: >-
      Segmentos cuyo ponderador de no respuesta se recortó en el máximo admitido: {capped} de
      {segments}. Su población sigue subestimada.
    remedy: >-
      Revise sus conteos de campo. Si son correctos, aumente propensity.weight_cap, a costa de algo de
      precisión.
  nonresponse_is_modelled:
    lead: Los ponderadores se basan solo en la calibración.
    found: >-
      No hay ajuste por no respuesta, de modo que los ponderadores solo corrigen los totales por {by}, y
      los de localidades o controles adicionales si los hay. Si la población omitida difiere en otras
      características, las estimaciones conservan ese sesgo, que el error estándar no refleja.
    remedy: >-
      Con una encuesta poscensal, use el valor survey o external en propensity.model; con vinculación de
      los hogares censados por internet, fitted o dual_system. Si no, declare esta limitación junto a las
      cifras.
  omission_agrees_with_survey:
    final: >-
      La omisión implícita en los ponderadores finales difiere significativamente de la que estima la
      encuesta poscensal en {n} de {compared} dominios.
    stage_one: >-
      La omisión implícita en el ajuste por no respuesta difiere significativamente de la que estima
      la encuesta poscensal en {n} de {compared} dominios.
    administrative: >-
      La omisión implícita en los registros administrativos difiere significativamente de la que
      estima la encuesta poscensal en {n} de {compared} dominios.
    remedy: >-
      Busque qué tienen en común esos dominios. Para los ponderadores finales, revise los totales de
      control y propensity.model; para el ajuste por no respuesta, el modelo; para los registros
      administrativos, cómo se seleccionaron.
  regressions_keep_their_terms:
    lead: >-
      Las regresiones del modelo de respuesta no pudieron ajustarse tal como se especificaron, y pueden
      corregir menos.
    remedy: >-
      En propensity.covariates, una las categorías poco frecuentes de la covariable, complete sus valores
      faltantes o quítela. Si se nombra un segmento, un departamento o una encuesta, revise sus registros.
  response_model_fits_the_data:
    lead: Los datos contradicen un supuesto del modelo de respuesta.
  weak_estimates:
    found: >-
      Medias y proporciones no publicables: {n} de {total}. Son demasiado imprecisas, valen cero o se
      basan en muy pocos hogares.
    national: "«{label}» para todo el país"
    by: "«{label}» en {do_not_publish} de {estimates} ({domain} {values})"
    remedy: Omita las estimaciones marcadas «No publicar», o preséntelas para dominios más amplios.
  weights_ignore_digits_of_age:
    lead: >-
      Las edades se concentran en ciertos dígitos y los totales de control no, así que los
      ponderadores dependen del último dígito de la edad.
    remedy: Fije calibration.age_width en 5, o en 10 si esto persiste.
  missed_members_are_allowed_for:
    lead: >-
      La encuesta encuentra miembros omitidos en hogares censados, y los ponderadores agregan
      hogares por ellos.
    remedy: Fije calibration.missed_members en survey.
  coverage_model_is_supported:
    lead: >-
      La encuesta es insuficiente para algunas estimaciones de cobertura, o una parte no se usó.
    remedy: >-
      Publique esas estimaciones con cautela, o amplíe benchmarks.age_classes y los estratos de la
      encuesta.
  matching_is_settled:
    lead: Hay pares por revisar, o personas censadas dos veces que se ponderan dos veces.
    remedy: >-
      Resuelva los pares de matching/review.xlsx o fije matching.remove_duplicates, según cada
      mensaje, y vuelva a cotejar.
