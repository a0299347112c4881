"""Open-pit truck haulage: the scenario, its simulator, its verifier and its bound."""
