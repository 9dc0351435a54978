"""One module a solver, each with ``solve(name, instance, limit, log)``; see runner.Log."""
