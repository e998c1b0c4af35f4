# The 2017 census of Chile in Aysén and Magallanes, weighted to the official estimates.
# Data: Instituto Nacional de Estadísticas de Chile. It is not shipped; put beside this file
#   personas/REGION=11/*.parquet, personas/REGION=12/*.parquet   the person records
#   estimaciones_region.csv                                      estimates by region, sex and age
title: Censo 2017, Aysén y Magallanes

# The public file says nothing of how households answered, so there is calibration alone.
propensity: {model: none}

inputs:
  # There is no file of households: their columns are taken from the persons.
  persons:
    path: personas/*/*.parquet
    columns:
      household_id: [ID_ZONA_LOC, NVIV, NHOGAR]
      person_id: PERSONAN
      sex: P08  # Hombre, Mujer
      age: P09
      department: REGION  # from the folder's name
      section_id: COMUNA
      segment_id: ID_ZONA_LOC
      segment_type: {sql: "case when AREA = 1 then 'urban' else 'rural' end"}
      dwelling_type:
        sql: >
          case
            when P07 = 'Persona en operativo calle' then 'homeless'
            when P07 in ('Persona en vivienda colectiva', 'Persona en tránsito') then 'collective'
            else 'private'
          end
    missing: {ESCOLARIDAD: [99]}
  benchmarks:
    path: estimaciones_region.csv
    columns: {department: Region, sex: Sexo, age: Edad, population: a2017}
    where: Region in (11, 12)

labels:
  section: {label: Comuna, values_from: NOM_COMUNA}

indicators:
  rural: {unit: person, sql: segment_type = 'rural', label: Lives in a rural area}
  finished_school:
    unit: person
    sql: case when age >= 25 then ESCOLARIDAD >= 12 end
    label: 12 or more years of schooling, at 25 and over
domains: [department, sex]
