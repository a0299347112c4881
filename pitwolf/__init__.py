"""The library under the pitwolf command."""
