{{ whole_input('pes_households', leading='_file, _row, ') }}
