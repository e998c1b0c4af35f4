{{ whole_input('segments') }}
