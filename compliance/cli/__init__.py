"""The command line: it parses, calls and shows. Commands import their libraries as they run."""
