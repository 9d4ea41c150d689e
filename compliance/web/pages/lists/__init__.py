"""The pages that take a station list: to import it, or to screen it."""
