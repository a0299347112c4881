"""Open-pit truck haulage: the scenario, its simulator, its verifier and its bound."""

# So that `problem.mine.files`, for one, is found in released/.
__path__.append(f"{__path__[0]}/released")
