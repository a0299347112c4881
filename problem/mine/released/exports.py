from problem.mine.io.exports import Handout, export, is_export, read_export
