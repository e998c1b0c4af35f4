{{ whole_input('pes_enumerations', leading='_file, _row, ') }}
