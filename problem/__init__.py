"""What is optimised, and what "better" means."""
