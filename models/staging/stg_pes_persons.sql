{{ whole_input('pes_persons', leading='_file, _row, ') }}
