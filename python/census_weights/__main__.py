import sys

from census_weights.cli import main

sys.exit(main())
