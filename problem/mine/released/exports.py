from problem.mine.io.exports import export, is_export, read_export
from problem.mine.io.exports.handout import Handout

__all__ = ["Handout", "export", "is_export", "read_export"]
