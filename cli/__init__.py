"""The `pitwolf` command."""
