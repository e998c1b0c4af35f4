{{ whole_input('pes_person_enumerations', leading='_file, _row, ') }}
