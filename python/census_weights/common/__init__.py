"""What every layer uses: errors, files, paths and SQL quoting."""
