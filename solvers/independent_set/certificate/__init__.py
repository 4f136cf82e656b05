"""The parts of the solver `certify`."""
