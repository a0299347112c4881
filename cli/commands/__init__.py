"""A file a command. Heavy libraries are imported only when one runs, so `--help` is quick."""
