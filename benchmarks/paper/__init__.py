"""The paper's tables, figure and claims, made again for docs/paper.md."""
